#!/usr/bin/env bash
# Builds and runs the examples as their users would: outside the checkout, against the packed package.
set -euo pipefail
checkout=$PWD
scratch=$(mktemp -d)
store=
trap 'stop_store; rm -rf "$scratch"' EXIT
export npm_config_prefer_offline=true npm_config_audit=false npm_config_fund=false
unset DATABASE_URL
# Starts the store of the current folder, and sets url.
start_store() {
  # Emptied first, or the address of the store before could be read.
  : >"$scratch/store.log"
  PORT=0 node node_modules/.bin/tillhouse start >"$scratch/store.log" &
  store=$!
  until url=$(grep -om1 'http://[0-9.:]*' "$scratch/store.log"); do
    kill -0 "$store"
    sleep 0.2
  done
}

stop_store() {
  [ -z "$store" ] || { kill "$store" && wait "$store"; }
  store=
}

check_library_and_client() {
  cd "$checkout"
  cp -r examples/library "$scratch/library"
  cd "$scratch/library"
  npm install --silent ../tillhouse-*.tgz
  npm test
  cp -r "$checkout/examples/client" client
  npx tsc -p client
  start_store
  node client/first-order.js "$url"
  node client/storefront.js "$url"
}

# Follows docs/extending.md. The folder has the name and the depth of examples/shop, so that init writes the same package.json.
check_new_project() {
  mkdir -p "$scratch/new/shop"
  cd "$scratch/new/shop"
  echo '{}' >package.json
  npm install --silent ../../tillhouse-*.tgz
  npx tillhouse init
  npm ci --dry-run --engine-strict >/dev/null
  for file in package.json tsconfig.json Dockerfile .dockerignore .gitignore test/store.test.ts; do
    diff -u "$checkout/examples/shop/$file" "$file"
  done

  eval "$(grep '^npx tillhouse generate module' "$checkout/docs/extending.md")"
  sed -i.bak "s/question!: string;/&\n\n  @Column('text', { nullable: true })\n  source!: string | null;/" src/plugins/faqs/faq.entity.ts
  npx tillhouse generate migration add-source
  # It holds the new column and nothing else, so the module's own migration matched its entity.
  [ "$(grep -c runner.query migrations/*-AddSource.ts)" = 2 ]
  node "$checkout/scripts/write-listings.js" "$checkout/docs/extending.md"
  [ -f test/gifts.test.ts ]
  npx prettier --check .
  npm test

  start_store
  node -e "fetch('$url/admin/faqs').then(({ url }) => assert.match(url, /sign-in/))"
  stop_store
}

check_shop() {
  mkdir "$scratch/shop"
  tar -C "$checkout/examples/shop" --exclude=./{node_modules,dist,.data,.env} -cf - . | tar -xf - -C "$scratch/shop"
  cd "$scratch/shop"
  mv ../new/shop/node_modules .
  npm test
}

npm pack --silent --ignore-scripts --pack-destination "$scratch" >/dev/null
check_new_project
check_shop
check_library_and_client
