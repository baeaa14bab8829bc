@echo off
setlocal
chcp 65001 >nul
set "PYTHON=%LOCALAPPDATA%\Claustro\entorno\Scripts\python.exe"
"%PYTHON%" -c "import claustro" >nul 2>&1 || goto broken
"%PYTHON%" -m claustro excel comprobar
pause
exit /b

:broken
echo Claustro no está instalado, o falta su Python. Abra Instalar.
pause
exit /b 1
