@echo off
rem For demo.bat and test.bat: installs the project in .venv, with the lock given: runtime or dev.
rem It changes the folder and the variables of its caller, which must have used setlocal.
chcp 65001 >nul
set "ERRORLEVEL="
set "PYTHONHOME="
set "PYTHONPATH="
set "SUITABLE=import sys; sys.exit(sys.version_info < (3, 11))"
cd /d "%~dp0.."
if not exist scripts\prepare_venv.bat goto no_folder
.venv\Scripts\python.exe -c "import pip; %SUITABLE%" >nul 2>&1
if "%ERRORLEVEL%"=="0" goto install

set "PYTHON=py -3"
call %PYTHON% -c "%SUITABLE%" >nul 2>&1
if not "%ERRORLEVEL%"=="0" set "PYTHON=python"
call %PYTHON% -c "%SUITABLE%" >nul 2>&1
if not "%ERRORLEVEL%"=="0" goto no_python
call %PYTHON% -m venv --clear .venv
if not "%ERRORLEVEL%"=="0" goto no_venv

:install
.venv\Scripts\python.exe -m pip install --quiet -r lock\%~1.txt -r lock\build.txt
if not "%ERRORLEVEL%"=="0" goto not_installed
.venv\Scripts\python.exe -m pip install --quiet --no-deps --no-build-isolation --editable .
if "%ERRORLEVEL%"=="0" exit /b 0

:not_installed
echo No se pudieron instalar los componentes de Claustro, por el motivo indicado arriba.
exit /b 1

:no_folder
echo No se puede trabajar en esta carpeta de red. Copie Claustro a una carpeta del equipo.
exit /b 1

:no_python
echo Falta Python 3.11 o posterior. Descárguelo de https://www.python.org/downloads/ e instálelo.
exit /b 1

:no_venv
echo Python no pudo crear la carpeta .venv. Bórrela si existe, y compruebe que puede escribir aquí.
exit /b 1
