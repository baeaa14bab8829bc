@echo off
rem What "make test" does, for Windows. Its arguments go to pytest.
setlocal EnableExtensions DisableDelayedExpansion
call "%~dp0scripts\prepare_venv.bat" dev || exit /b 1
.venv\Scripts\pytest -m "not slow" %*
exit /b %ERRORLEVEL%
