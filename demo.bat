@echo off
rem What "make demo" does, for Windows.
setlocal EnableExtensions DisableDelayedExpansion
call "%~dp0scripts\prepare_venv.bat" runtime || exit /b 1
if exist demo\cargos.xlsx goto allocate
if not exist demo mkdir demo
.venv\Scripts\claustro nuevo cargos --ejemplo --salida demo\cargos.xlsx
if not "%ERRORLEVEL%"=="0" exit /b %ERRORLEVEL%

:allocate
.venv\Scripts\claustro asignar demo\cargos.xlsx
exit /b %ERRORLEVEL%
