#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { VERSION } from '#core/config/version.js';

// By default V8 lets a heap grow to four times what is in use, which doubles the memory that a large import takes.
// With much less than this, full collections come so often that they slow down lists.
setFlagsFromString('--heap-growing-percent=50');

const program = new Command('tillhouse')
  .description('A store backend. Settings come from the environment and from .env, plugins from tillhouse.config.ts.')
  .version(VERSION)
  .showSuggestionAfterError(false);

// Each command is loaded when it runs, so that --help answers at once.
program
  .command('init')
  .description('make this folder, which has Tillhouse installed, a store project')
  .option('--no-install', 'do not run "npm install" afterwards')
  .action(async (flags: { install: boolean }) => {
    (await import('#cli/init/init.js')).init(flags);
  });

program
  .command('start')
  .description('run the store')
  .action(async () => (await import('#cli/start.js')).start());

program
  .command('worker')
  .description('run background jobs, without serving requests')
  .action(async () => (await import('#cli/worker.js')).work());

program
  .command('migrate')
  .description('bring the database up to date')
  .action(async () => (await import('#cli/migrate.js')).runMigrations());

program
  .command('seed')
  .description('add the demo products and orders to a store that has no products')
  .argument('[count]', 'how many products, up to 10,000; by default 6')
  .action(async (count?: string) => (await import('#cli/seed.js')).seed(count));

program
  .command('import')
  .description('import products from another shop system or a plain list, or update prices and stock by SKU')
  .argument('<file>', 'a CSV, TSV or XLSX file')
  .option('--dry-run', 'say what it would do, and change nothing')
  .option('--column <field=header>', 'read a field from this column; may be repeated', (pair, pairs?: string[]) => [
    ...(pairs ?? []),
    pair,
  ])
  .option('--stock-count', "set all stock to the file's figures, also those that are as last imported")
  .option('--decimal-mark <mark>', '. or , for a file that does not show it')
  .option('--encoding <name>', 'for a file that is not UTF-8, UTF-16, or Windows-1250, 1251, 1252 or 1254')
  .option('--ignore-currency', "take the prices as the store's currency, whichever the file names")
  .option('--weight-unit <unit>', 'g, kg, oz or lb, for a file that does not name it')
  .option('--image-base-url <url>', 'the folder of the pictures that the file gives only by name')
  .option('--json', 'print the whole result as JSON')
  .action(async (file: string, flags: object) => (await import('#cli/import.js')).importFile(file, flags));

for (const kind of ['customers', 'orders'] as const) {
  const command = program
    .command(`import-${kind}`)
    .description(`import ${kind} from Shopify or WooCommerce`)
    .argument('<file>', 'a CSV, TSV or XLSX file')
    .option('--dry-run', 'say what it would do, and change nothing')
    .option('--encoding <name>', 'for a file that is not UTF-8, UTF-16, or Windows-1250, 1251, 1252 or 1254')
    .option('--json', 'print the whole result as JSON')
    .action(async (file: string, flags: object) =>
      (await import('#cli/import-history.js')).importHistory(kind, file, flags),
    );
  if (kind === 'orders')
    command
      .option('--decimal-mark <mark>', '. or , for a file that does not show it')
      .option('--date-order <order>', 'dmy or mdy, for a file that does not show it');
}

program
  .command('export')
  .description('write the catalogue to a file')
  .argument('<file>', 'a name that ends in .csv or .xlsx')
  .action(async (file: string) => (await import('#cli/export.js')).exportFile(file));

program
  .command('doctor')
  .description('check that the store is fit for production, and that its books add up')
  .option('--strict', 'fail on warnings too')
  .action(async (flags: object) => (await import('#cli/doctor.js')).doctor(flags));

program
  .command('backup')
  .description('write the data and the local uploads to one file, while the store runs')
  .argument('<file>', 'the ZIP archive to write')
  .action(async (file: string) => (await import('#cli/backup.js')).backUpTo(file));

program
  .command('restore')
  .description('fill an empty database from a backup, and migrate it')
  .argument('<file>', 'an archive from "tillhouse backup"')
  .option('--without-secrets', 'go on under another SECRET_KEY: removes second factors and switches webhooks off')
  .action(async (file: string, flags: object) => (await import('#cli/restore.js')).restoreFrom(file, flags));

const generate = program.command('generate').description('write code, in a project or in a checkout of Tillhouse');

generate
  .command('module')
  .description('write a feature, with its page, its migration and its test')
  .argument('<name>', 'such as gift-cards')
  .argument(
    '<field:type...>',
    'string, text, integer, decimal, money, boolean, date, datetime, enum(a,b) or ref(table); ? makes it optional, and =value gives a boolean or an enum a default',
  )
  .option('--owned', 'give each user their own rows')
  .option('--dry-run', 'list the files, and write none')
  .action(async (name: string, fields: string[], flags: object) =>
    (await import('#cli/generate/generate-module.js')).generateModule(name, fields, flags),
  );

generate
  .command('migration')
  .description('write a migration for what the entities have and the migrations lack')
  .argument('[name]', 'such as add-review-title')
  .option('--check', 'write nothing, and fail if one is needed')
  .action(async (name: string | undefined, flags: object) =>
    (await import('#cli/generate/generate-migration.js')).generateMigration(name, flags),
  );

program
  .command('admin')
  .description('manage admins')
  .command('create')
  .description('create an admin')
  .option('--email <address>', 'the address to sign in with (default: ADMIN_EMAIL)')
  .option('--password <password>', 'the password (default: ADMIN_PASSWORD, or else generated and printed)')
  .option('--name <name>', 'the name', 'Admin')
  .action(async (options: { name: string }) => (await import('#cli/admin-create.js')).createAdmin(options));

try {
  await program.parseAsync();
} catch (error) {
  console.error(`error: ${(error instanceof Error ? error.message : String(error)).replace(/\s*\n\s*/g, ' ')}`);
  process.exitCode = 1;
}
