@echo off
rem What "make demo" does, for Windows.
cd /d "%~dp0"
if not exist .venv\Scripts\python.exe py -3 -m venv .venv || python -m venv .venv || exit /b 1
.venv\Scripts\python -m pip install --quiet --editable . || exit /b 1
if not exist demo mkdir demo
if not exist demo\cargos.xlsx .venv\Scripts\claustro nuevo cargos --ejemplo --salida demo\cargos.xlsx
.venv\Scripts\claustro asignar demo\cargos.xlsx
