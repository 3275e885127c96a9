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

rem An add-on cannot load as a module, so with one everything runs on the class path.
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
set "NATIVE=org.bytedeco.javacpp,org.bytedeco.openblas"
if defined ADDONS set "NATIVE=ALL-UNNAMED"
if %VERSION% GEQ 23 set "OPTIONS=%OPTIONS% --enable-native-access=%NATIVE% --sun-misc-unsafe-memory-access=allow"
if defined ADDONS goto classpath
"%JAVA%" %OPTIONS% %JAVA_OPTS% --module-path "%ROOT%\lib" --add-modules ALL-MODULE-PATH --module dfm.cli/dfm.cli.Main %*
exit /b %ERRORLEVEL%

:classpath
"%JAVA%" %OPTIONS% %JAVA_OPTS% --class-path "%ADDONS%%ROOT%\lib\*" dfm.cli.Main %*
exit /b %ERRORLEVEL%
