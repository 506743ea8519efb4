#!/usr/bin/env bash
# Generates awkward modules in a scratch copy, and holds them to every check, unedited.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar --exclude=./node_modules --exclude=./.git --exclude=./.data --exclude=./coverage -cf - . | tar -xf - -C "$scratch"
ln -s "$PWD/node_modules" "$scratch/node_modules"
cd "$scratch"

generate() { node dist/src/main.js generate module "$@" >/dev/null; }
# Each would build the checkout. With a shell that runs no script, only the last does, which also checks the types.
export npm_config_script_shell=true
generate check-person name:string 'notes:text?' age:integer 'fee:money?' paid:boolean=false born-on:date 'seen:datetime?' \
  'size:enum(x-small,large)' 'mood:enum(calm,User)?' 'order:ref(orders)?' --owned
generate select order:integer user:string 'group:enum(a,b)=a' from:datetime 'limit:boolean?' default:money class:text \
  'status:enum(open,done)=open' weight:decimal 'product:ref(products)' 'person:ref(check-people)?'
unset npm_config_script_shell
generate columns 'index:integer?' 'width:decimal?' 'variant:ref(variants)?' 'category:ref(category)?' 'userId:ref(users)?'
mv test/generated-pages.ts test/generated-pages.e2e-spec.ts

generated=(src/modules/{check-people,selects,columns} migrations test/{check-person,select,columns}.e2e-spec.ts src/app.module.ts
  src/web/account/{check-person.pages,account.module}.ts src/web/admin/{select.pages,column.pages,admin.module}.ts)
npx prettier --check "${generated[@]}"
npx eslint --max-warnings 0 "${generated[@]}"
for check in lint:imports lint:openapi openapi:check migration:check; do npm run --silent "$check"; done
npm test --ignore-scripts -- test/{check-person,select,columns,generated-pages,routes,migrations,try-it-out}.e2e
