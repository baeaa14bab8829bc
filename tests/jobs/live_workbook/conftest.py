import os

import pytest

from tests.jobs.live_workbook.office import has_uno, running_office


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    if not has_uno() and not os.environ.get("CLAUSTRO_REQUIRE_OFFICE"):
        pytest.skip("needs LibreOffice with python3-uno")
    with running_office(tmp_path_factory.mktemp("profile")) as running:
        yield running
