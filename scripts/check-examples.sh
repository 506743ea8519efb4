#!/usr/bin/env bash
# Builds and runs both examples as their users would: outside the checkout, against the packed package.
set -euo pipefail
scratch=$(mktemp -d)
store=
trap '[ -z "$store" ] || { kill "$store"; wait "$store"; }; rm -rf "$scratch"' EXIT
cp -r examples/library "$scratch/library"
npm pack --silent --ignore-scripts --pack-destination "$scratch" >/dev/null

node examples/client/generate.js
npx tsc -p examples/client --outDir "$scratch/client"
echo '{"type":"module"}' >"$scratch/client/package.json"
ln -s "$PWD/node_modules" "$scratch/client/node_modules"

cd "$scratch/library"
npm install --silent --no-audit --no-fund ../tillhouse-*.tgz
npm test

env -u DATABASE_URL PORT=0 node node_modules/.bin/tillhouse start >store.log &
store=$!
until url=$(grep -om1 'http://[0-9.:]*' store.log); do
  kill -0 "$store"
  sleep 0.2
done
node ../client/first-order.js "$url"
