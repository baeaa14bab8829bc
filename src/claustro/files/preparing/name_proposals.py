"""Proposing which export is which sheet, and which header is which column."""

from collections.abc import Collection, Sequence

from claustro.files.preparing.draft import Draft
from claustro.files.preparing.exports import Export
from claustro.files.preparing.pairing import Fit, Pair, Pairer
from claustro.tables.book import Book
from claustro.tables.cleaning.guessing import KNOWN, guess
from claustro.tables.schema.equivalence_sheet import OWN, PROPOSED, TO_COMPLETE, TO_CONFIRM
from claustro.tables.schema.glossary import HEADER, IGNORE, SHEET_NAME
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.sheet import Sheet
from claustro.tables.text import label_key, quoted


def best_score(exports: Collection[Export], sheets: Sequence[Sheet]) -> float:
    """Return how well the exports would fill a workbook of these sheets."""
    pairer = Pairer(exports, sheets)
    fits = (
        [Fit.of(each, sheet, pairer.pairs(each, sheet, {})) for sheet in sheets] for each in exports
    )
    return sum(max((fit.score for fit in each if fit.is_possible), default=0) for each in fits)


def propose_sheets(draft: Draft, pairer: Pairer) -> None:
    """Add a row of Equivalencias for each export whose name does not tell its sheet."""
    book = draft.book()
    feeding = {
        sheet: [draft.exports[source.name] for source in book.sources_of(sheet)]
        for sheet in draft.sheets
    }
    settled = {export for exports in feeding.values() for export in exports}
    for source in book.unclaimed():
        export = draft.exports[source.name]
        fits = _possible_fits(export, draft.sheets, book, pairer)
        if not fits:
            reason = "No se parece a ninguna hoja. Si trae datos del cálculo, elija cuál es."
            _propose_sheet(draft, export, IGNORE, TO_CONFIRM, reason)
            continue
        sheet = max(fits, key=lambda each: fits[each].score)
        _add_to(sheet, export, fits[sheet], draft, feeding, settled)
    # One list of sections often holds the data of their courses too.
    for sheet in _unfed_listings(feeding):
        for export in _exports_to_share(sheet, feeding):
            fit = _fit(export, sheet, book, pairer)
            if fit.is_possible:
                _keep_own_sheet(export, draft, feeding)
                _add_to(sheet, export, fit, draft, feeding, settled)


def _possible_fits(
    export: Export, sheets: Sequence[Sheet], book: Book, pairer: Pairer
) -> dict[Sheet, Fit]:
    fits = {sheet: _fit(export, sheet, book, pairer) for sheet in sheets}
    return {sheet: fit for sheet, fit in fits.items() if fit.is_possible}


def _unfed_listings(feeding: dict[Sheet, list[Export]]) -> list[Sheet]:
    return [sheet for sheet, exports in feeding.items() if sheet.is_listing and not exports]


def _exports_to_share(sheet: Sheet, feeding: dict[Sheet, list[Export]]) -> list[Export]:
    """Return the exports of the other listings that could feed this one as well."""
    shared = []
    for other, exports in feeding.items():
        tolerates_repeats = sheet.listed_once_by or other.listed_once_by
        if other is not sheet and other.is_listing and tolerates_repeats:
            shared += exports
    return shared


def _fit(export: Export, sheet: Sheet, book: Book, pairer: Pairer) -> Fit:
    return Fit.of(
        export, sheet, pairer.pairs(export, sheet, book.glossary(sheet, export.source).headers)
    )


def _keep_own_sheet(export: Export, draft: Draft, feeding: dict[Sheet, list[Export]]) -> None:
    """Propose the sheet that the export feeds by its name, which another row would override."""
    for sheet, exports in feeding.items():
        if export in exports and label_key(export.name) in sheet.spellings():
            _propose_sheet(draft, export, sheet.name, PROPOSED, "Por su nombre.")


def _add_to(
    sheet: Sheet,
    export: Export,
    fit: Fit,
    draft: Draft,
    feeding: dict[Sheet, list[Export]],
    settled: Collection[Export],
) -> None:
    """Propose the export for the sheet: as sure, unless it may be a copy or another term's."""
    rivals = [each for each in feeding[sheet] if each in settled or each.overlap(export) > 0.5]
    if rivals:
        names = quoted((each.name for each in rivals), most=3)
        state = TO_CONFIRM
        reason = f"Tiene las columnas de {sheet.name}, como {names}. Acéptela si trae otras filas."
    elif fit.is_sure:
        state, reason = PROPOSED, f"Tiene las columnas de {sheet.name}."
    else:
        state, reason = TO_CONFIRM, f"Tiene algunas columnas que parecen de {sheet.name}."
    _propose_sheet(draft, export, sheet.name, state, reason)
    feeding[sheet].append(export)


def _propose_sheet(draft: Draft, export: Export, meaning: str, state: str, reason: str) -> None:
    options = [*(sheet.name for sheet in draft.sheets), IGNORE]
    draft.propose(SHEET_NAME, state, reason, own=export.name, meaning=meaning, options=options)


def propose_headers(draft: Draft, pairer: Pairer) -> None:
    book = draft.book()
    for sheet in draft.sheets:
        for source in book.sources_of(sheet):
            export = draft.exports[source.name]
            pairs = pairer.pairs(export, sheet, book.glossary(sheet, source).headers)
            for pair in sorted(pairs, key=lambda pair: pair.place):
                if pair.guess.confidence == KNOWN:
                    _question_header(draft, export, sheet, pair, pairs)
                elif _is_worth_a_row(pair, export, sheet):
                    draft.propose(
                        HEADER,
                        PROPOSED if pair.is_sure else TO_CONFIRM,
                        pair.guess.reason,
                        own=export.labels[pair.place],
                        meaning=pair.column.name,
                        sheet=sheet.name,
                        options=[*(column.name for column in sheet.columns), IGNORE],
                    )


def _is_worth_a_row(pair: Pair, export: Export, sheet: Sheet) -> bool:
    if pair.column.is_required or pair.is_sure:
        return True
    # Where users add columns of their own, an odd header is more likely one of those.
    varies = len(set(export.samples[pair.place])) > 1
    return pair.column.decides and varies and sheet.own_columns is None


def _question_header(
    draft: Draft, export: Export, sheet: Sheet, pair: Pair, pairs: Sequence[Pair]
) -> None:
    """Propose another column where the one with our header holds something else: Estado, Mérida."""
    column = pair.column

    def holds_options(place: int) -> bool:
        return guess(column, "", export.samples[place]).by_values

    if not isinstance(column.kind, Choice) or holds_options(pair.place):
        return
    free = export.labels.keys() - {each.place for each in pairs}
    if (place := next(filter(holds_options, sorted(free)), None)) is not None:
        ours, theirs = export.labels[pair.place], export.labels[place]
        reason = f"Los valores de «{column.name}» están en «{theirs}», y no en «{ours}»."
        draft.propose(HEADER, TO_CONFIRM, reason, own=ours, meaning=IGNORE, sheet=sheet.name)
        draft.propose(HEADER, TO_CONFIRM, reason, own=theirs, meaning=column.name, sheet=sheet.name)


def ask_for_header(
    draft: Draft, export: Export, sheet: Sheet, column_name: str, free: Sequence[str]
) -> None:
    draft.propose(
        HEADER,
        TO_COMPLETE,
        f"No se encuentra en «{export.name}». Elija su encabezado en «{OWN.name}».",
        meaning=column_name,
        sheet=sheet.name,
        options=free,
        options_for=OWN,
    )
