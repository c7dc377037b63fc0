# Sourced by the launchers. JAVA_HOME chooses the Java; JAVA_OPTS adds options, such as -Xmx1g.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
  echo "gds: Java 17 or later is needed. Put java on the PATH, or set JAVA_HOME." >&2
  exit 1
fi

# A dose is large, short-lived arrays. With room for those of one job, the collector never copies them.
memory=(-XX:InitialRAMPercentage=10)
if [[ ! "${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" =~ \+Use[A-Za-z0-9]+GC ]]; then
  memory+=(-XX:+UseParallelGC)
fi
# Large pages spare most page faults.
pages=/sys/kernel/mm/transparent_hugepage/enabled
if [[ -r $pages && $(<$pages) != *"[never]"* ]]; then
  memory+=(-XX:+UseTransparentHugePages)
fi

# In the C locale, Java 17 cannot open a path with accents.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac
