# shellcheck shell=bash
# Shared by the scripts in this folder.

root=$(CDPATH='' cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
harness=$root/ops/harness/target

# Compiles the harness, and the modules that it uses, unless no source has changed since.
build_harness() (
  cd "$root"
  if [ -f "$harness/classpath" ] &&
    [ -z "$(find pom.xml ./*/pom.xml ./*/src ops/harness/{pom.xml,src} -newer "$harness/classpath")" ]; then
    return
  fi
  echo "Building the harness..." >&2
  mvn -B -q test-compile dependency:build-classpath -DincludeScope=runtime \
    -Dmdep.regenerateFile -Dmdep.outputFile=target/classpath >&2 </dev/null
)

# run_harness CLASS [ARGUMENT...] becomes a main class of the harness, such as drill.Drill.
run_harness() {
  local options
  "$root/cohortwatch" --version >/dev/null && build_harness || exit 1
  read -r -a options <<<"${COHORTWATCH_JAVA_OPTS:-}"
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" ${options[@]+"${options[@]}"} \
    -Drig.launcher="$root/cohortwatch" -Drig.classes="$harness/classes" \
    -cp "$harness/classes:$(<"$harness/classpath")" "org.cohortwatch.harness.$1" "${@:2}"
}
