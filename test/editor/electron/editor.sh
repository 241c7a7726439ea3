#!/bin/sh
# Stands in for desktop VS Code's own program, which is Node only when it is asked to be.
if [ "$ELECTRON_RUN_AS_NODE" != 1 ]; then
  echo "Without ELECTRON_RUN_AS_NODE=1, this would have opened another window of the editor." >&2
  exit 70
fi
# Unlike a flag, NODE_OPTIONS reaches every worker thread and stays out of process.execArgv.
export NODE_OPTIONS="$NODE_OPTIONS --require \"$IMITATION_PRELOAD\""
exec "$IMITATION_NODE" "$@"
