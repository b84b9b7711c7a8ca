# Sourced by the project's scripts. Sets JAVA_HOME to a JDK of release 25 or later, or exits with
# status 2 and says what to install. The search is the launcher's, which must stand alone.
JAVA_HOME=$("$(dirname "${BASH_SOURCE[0]}")/../stirrup" --java-home) || exit
export JAVA_HOME
