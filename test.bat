@echo off
rem What "make test" does, for Windows.
cd /d "%~dp0"
if not exist .venv\Scripts\python.exe py -3 -m venv .venv || python -m venv .venv || exit /b 1
.venv\Scripts\python -m pip install --quiet --editable ".[dev]" || exit /b 1
.venv\Scripts\pytest
