#!/bin/sh
# Runs a command as an unprivileged user, in namespaces that have only a loopback network and end with the command.
#
#   isolate.sh STAGE NODE BINARY REPOSITORY CACHE COMMAND...
#
# The four paths may lie in a home folder that is closed to that user, so they appear in STAGE, an empty folder, as
# node, malamar, repository and cache. STAGE/small is a disk of 32 MB for tests to fill.
set -eu
PATH=$PATH:/usr/sbin:/sbin

if [ "$$" != 1 ]; then
  OUTER_USER=$(id -u) OUTER_GROUP=$(id -g)
  export OUTER_USER OUTER_GROUP
  [ "$OUTER_USER" = 0 ] && own_user= || own_user=--map-root-user
  exec setpriv --pdeathsig KILL unshare $own_user --net --mount --pid --mount-proc --fork --kill-child sh "$0" "$@"
fi

ip link set lo up
stage=$1
shift
mount -t tmpfs -o mode=755 stage "$stage"
cd "$stage"
touch node malamar
mkdir -m 755 repository cache small
for name in node malamar repository cache; do
  mount --bind "$1" "$name"
  shift
done
mount -t tmpfs -o size=32m,mode=1777 small small

# This shell stays as process 1, which collects orphans.
if [ "$OUTER_USER" = 0 ]; then
  setpriv --reuid 65534 --regid 65534 --clear-groups "$@"
else
  unshare --map-user "$OUTER_USER" --map-group "$OUTER_GROUP" "$@"
fi
exit $?
