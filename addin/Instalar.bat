@echo off
rem No parenthesised blocks and no delayed expansion: paths may hold ( ) ! and &.
setlocal
chcp 65001 >nul
set "ENVIRONMENT=%LOCALAPPDATA%\Claustro\entorno"
set "SUITABLE=import sys; sys.exit(sys.version_info[:2] not in [(3, 11), (3, 12), (3, 13)])"
if not exist "%~dp0..\pyproject.toml" goto packed
for %%P in ("py -3.13" "py -3.12" "py -3.11" "python") do call :consider %%P
if not defined PYTHON goto no_python

echo Instalando Claustro. Puede tardar unos minutos y necesita conexión a internet.
%PYTHON% -m venv "%ENVIRONMENT%" || goto failed
"%ENVIRONMENT%\Scripts\python.exe" -m pip install --quiet --disable-pip-version-check --upgrade "%~dp0.." || goto failed
"%ENVIRONMENT%\Scripts\python.exe" -m claustro excel instalar || goto stop
pause
exit /b 0

:consider
if defined PYTHON exit /b
%~1 -c "%SUITABLE%" >nul 2>&1 && set "PYTHON=%~1"
exit /b

:packed
echo Extraiga primero toda la carpeta de Claustro (botón derecho, «Extraer todo») y abra Instalar desde allí.
goto stop

:no_python
echo Falta Python 3.11, 3.12 o 3.13.
echo Descargue Python 3.13 de https://www.python.org/downloads/ e instálelo solo para su usuario.
echo No hacen falta permisos de administrador. Después, vuelva a abrir Instalar.
goto stop

:failed
echo No se pudo instalar Claustro. Cierre Excel, compruebe la conexión a internet y vuelva a intentarlo.

:stop
pause
exit /b 1
