@echo off
rem Starts the command line on Windows. Put a spec in double quotes.
setlocal DisableDelayedExpansion
set "ROOT=%~dp0.."
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"

rem The line is "java.specification.version = 17". Java 8 gives 1.8, which counts as 1.
set "VERSION=0"
for /f "tokens=4 delims=.= " %%v in ('call "%JAVA%" -XshowSettings:properties -version 2^>^&1 ^| findstr /c:"java.specification.version"') do set "VERSION=%%v"
if %VERSION% LSS 17 (
    echo dfm: Java 17 or later is not found. Install it, or set JAVA_HOME. 1>&2
    exit /b 3
)

rem The class path spares Java a search of every jar for its packages, and the add-ons cannot load as modules.
set "ADDONS="
set "OPTIONS=-Dguice_bytecode_gen_option=DISABLED -XX:MaxRAMPercentage=50"
:argument
if "%~1"=="" goto run
if "%~1"=="--spark" if exist "%ROOT%\addons\spark" (
    set "ADDONS=%ROOT%\addons\spark\*;%ADDONS%"
    set "OPTIONS=%OPTIONS% --add-opens=java.base/sun.nio.ch=ALL-UNNAMED --add-opens=java.base/java.nio=ALL-UNNAMED"
)
if "%~1 %~2"=="--backend nd4j" if exist "%ROOT%\addons\nd4j" set "ADDONS=%ADDONS%%ROOT%\addons\nd4j\*;"
shift
goto argument

:run
if %VERSION% GEQ 23 set "OPTIONS=%OPTIONS% --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow"
"%JAVA%" %OPTIONS% %JAVA_OPTS% --class-path "%ADDONS%%ROOT%\lib\*" dfm.cli.Main %*
exit /b %ERRORLEVEL%
