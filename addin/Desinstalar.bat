@echo off
setlocal
chcp 65001 >nul
set "ENVIRONMENT=%LOCALAPPDATA%\Claustro\entorno"
if not exist "%ENVIRONMENT%\Scripts\python.exe" echo Claustro no está instalado.
if exist "%ENVIRONMENT%\Scripts\python.exe" "%ENVIRONMENT%\Scripts\python.exe" -m claustro excel desinstalar && rmdir /s /q "%ENVIRONMENT%"
pause
