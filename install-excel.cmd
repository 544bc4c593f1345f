@echo off
rem Double-click to install xlrisk in Excel for Windows. It needs no administrator rights.
rem It writes to the xlrisk folder in LOCALAPPDATA, to .xlrisk in the profile, and to XLSTART.
rem Paths are quoted and kept out of bracketed blocks, as they may hold spaces, brackets or an ampersand.
rem A crash gives a negative exit code, which "if errorlevel 1" would miss, so codes are compared with 0.
setlocal DisableDelayedExpansion
title Installing xlrisk
rem An inherited variable of this name would hide every exit code.
set "ERRORLEVEL="

if not exist "%~dp0pyproject.toml" goto not_extracted

set "XLRISK_FOLDER=%LOCALAPPDATA%\xlrisk"
set "XLRISK_PYTHON=%XLRISK_FOLDER%\env\Scripts\python.exe"
set "XLRISK_ADDIN=%APPDATA%\Microsoft\Excel\XLSTART\xlrisk.xlam"
set "XLRISK_UV=%XLRISK_FOLDER%\uv\uv.exe"
set "UV_UNMANAGED_INSTALL=%XLRISK_FOLDER%\uv"
set "UV_PYTHON_INSTALL_DIR=%XLRISK_FOLDER%\python"
set "UV_CACHE_DIR=%XLRISK_FOLDER%\cache"
rem Company networks often sign traffic with a certificate that only Windows knows.
set "UV_SYSTEM_CERTS=1"

:wait_for_excel
tasklist /NH /FI "IMAGENAME eq EXCEL.EXE" /FI "USERNAME eq %USERNAME%" | find /I "EXCEL.EXE" >nul
if not "%ERRORLEVEL%"=="0" goto get_uv
echo Please save your work and close Excel. If it looks closed, end it in Task Manager.
pause
goto wait_for_excel

:get_uv
echo [1/5] Getting uv, the program that installs Python...
if exist "%XLRISK_UV%" goto get_python
rem A module path inherited from PowerShell 7 would break Windows PowerShell.
set "PSModulePath="
powershell -NoProfile -ExecutionPolicy Bypass -Command "irm https://astral.sh/uv/install.ps1 | iex"
if not "%ERRORLEVEL%"=="0" goto failed
if not exist "%XLRISK_UV%" goto failed

:get_python
echo [2/5] Getting Python...
call :find_python
if defined XLRISK_BASE goto make_environment
rem It runs apart from Excel, so 64-bit Python serves 32-bit Excel too.
"%XLRISK_UV%" python install --no-bin --no-registry cpython-3.12-windows-x86_64-none
set "XLRISK_CODE=%ERRORLEVEL%"
call :find_python
if not defined XLRISK_BASE goto explain
if "%XLRISK_CODE%"=="0" goto make_environment
rem After unpacking Python, uv makes a junction to it, which fails under OneDrive. We need none.
echo Python was unpacked in spite of that error, so the install goes on.

:make_environment
rem If uv knew this Python for its own, it would go through the junction.
set "UV_PYTHON_INSTALL_DIR="
"%XLRISK_UV%" venv --no-project --allow-existing --python "%XLRISK_BASE%" "%XLRISK_FOLDER%\env"
if not "%ERRORLEVEL%"=="0" goto failed

echo [3/5] Installing xlrisk from this folder...
"%XLRISK_UV%" pip install --directory "%~dp0." --python "%XLRISK_PYTHON%" --compile-bytecode --reinstall-package xlrisk .
if not "%ERRORLEVEL%"=="0" goto failed

echo [4/5] Adding xlrisk to Excel...
"%XLRISK_PYTHON%" -I -m xlrisk install excel
if not "%ERRORLEVEL%"=="0" goto failed

echo [5/5] Checking the add-in...
"%XLRISK_PYTHON%" -I -m xlrisk.cli.check_excel
if not "%ERRORLEVEL%"=="0" goto failed
if not exist "%XLRISK_ADDIN%" goto failed

echo.
echo Done. To confirm it, open workbooks\self-check.xlsx from this folder in Excel.
pause
exit /b 0

:find_python
set "XLRISK_BASE="
if not exist "%UV_PYTHON_INSTALL_DIR%" exit /b 0
pushd "%UV_PYTHON_INSTALL_DIR%"
for /d %%D in (cpython-3.12.*) do if exist "%%D\python.exe" set "XLRISK_BASE=%UV_PYTHON_INSTALL_DIR%\%%D\python.exe"
popd
exit /b 0

:not_extracted
echo This file needs the rest of the download beside it.
echo Right-click the zip file, choose Extract All, and run it from the new folder.
pause
exit /b 1

:failed
set "XLRISK_CODE=%ERRORLEVEL%"
:explain
echo.
echo The install FAILED at the step above, with exit code "%XLRISK_CODE%".
echo If no line above says why, the program crashed or was stopped, perhaps by antivirus software.
echo If your company blocks downloads or programs, see xlwings Lite in docs\install.md.
pause
exit /b 1
