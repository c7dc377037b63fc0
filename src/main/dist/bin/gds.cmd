@echo off
rem Runs GDS Dose. JAVA_HOME chooses the Java; JAVA_OPTS adds options, such as -Xmx1g.
setlocal
set "GDS_JAVA=java"
if defined JAVA_HOME set "GDS_JAVA=%JAVA_HOME%\bin\java"
"%GDS_JAVA%" -XX:+UseParallelGC %JAVA_OPTS% -cp "%~dp0..\lib\*" org.gdsdose.cli.Gds %*
exit /b %ERRORLEVEL%
