# shellcheck shell=bash
# Shared by the scripts in this folder.

root=$(CDPATH='' cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
harness=$root/ops/harness/target

# Compiles the harness, and the modules that it uses, unless no source has changed since.
build_harness() (
  cd "$root" || exit
  if [ -f "$harness/classpath" ] &&
    [ -z "$(find pom.xml ./*/pom.xml ./*/src ops/harness/{pom.xml,src} -newer "$harness/classpath")" ]; then
    return
  fi
  echo "Building the harness..." >&2
  mvn -B -q test-compile dependency:build-classpath -DincludeScope=runtime \
    -Dmdep.regenerateFile -Dmdep.outputFile=target/classpath >&2 </dev/null
)

# The launcher saves a monitor's classes beside its first run. A monitor in service has long had
# that done, so it is done before anything is timed.
save_monitor_classes() (
  lib=$root/streams-app/target/launcher
  is_saved() { [ -n "$(find "$lib" -name 'monitor-*.jsa' -newer "$lib/streams-app.jar")" ]; }
  "$root/cohortwatch" --version >/dev/null
  ! is_saved || return 0
  echo "Running a monitor until its classes are saved..." >&2
  data=$(mktemp -d)
  "$root/cohortwatch" serve --data-dir "$data" --port 0 --kafka-port 0 --registry-port 0 2>/dev/null &
  monitor=$!
  for _ in {1..120}; do is_saved || sleep 1; done
  kill "$monitor"
  wait "$monitor" || true
  rm -rf "$data"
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
