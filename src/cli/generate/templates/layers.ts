import type { Feature } from '../feature.js';
import { filtersOf, isSearched, isStatus, refsOf } from '../fields.js';
import { hasMoney } from './data.js';
import { when, withImports } from './imports.js';

/** A dependency is named after its class. */
export const instanceName = (className: string): string => className.charAt(0).toLowerCase() + className.slice(1);

export const dtosOf = (One: string): string[] => [
  `New${One}Dto`,
  `${One}ChangesDto`,
  `${One}Dto`,
  `${One}ListQuery`,
  `${One}PageDto`,
];

export function repository({ names: { One, Entity, Many, one, many, table }, fields, owned }: Feature): string {
  const [owner, where] = [when(owned, 'ownerId: string, '), `{ ${when(owned, 'ownerId, ')}id }`];
  const search = fields.filter(isSearched).map(({ name }) => `r.${name} ILIKE :q`);
  const filters = filtersOf(fields).map(
    ({ name, field, operator }) =>
      `if (query.${name} !== ${isStatus(field) ? "'any'" : 'undefined'}) rows.andWhere('r.${field.name} ${operator} :${name}', { ${name}: query.${name} });`,
  );
  if (search.length > 0)
    filters.unshift(
      `if (query.q !== undefined) rows.andWhere('(${search.join(' OR ')})', { q: containing(query.q) });`,
    );

  const unknownIds = refsOf(fields).map(
    ({ name, column, target }) =>
      `${table}_${column}_fkey: () => invalid(fault('${name}', 'not_found', 'is not the id of ${target.aThing}')),`,
  );

  const code = `
    ${when(unknownIds.length > 0, `const onUnknownId = onConstraint({\n${unknownIds.join('\n')}\n});\n`)}
    @Injectable()
    export class ${Many}Repository {
      constructor(@InjectRepository(${Entity}) private readonly ${instanceName(Entity)}Repository: Repository<${Entity}>, private readonly pager: Pager) {}

      find(${owner}id: string): Promise<${Entity} | null> {
        return this.${instanceName(Entity)}Repository.findOneBy(${where});
      }

      findForEdit(${owner}id: string): Promise<${Entity} | null> {
        return this.${instanceName(Entity)}Repository.findOne({ where: ${where}, lock: FOR_EDIT });
      }

      list(${owner}query: ${One}ListQuery): Promise<Page<${Entity}>> {
        const rows = this.${instanceName(Entity)}Repository.createQueryBuilder('r')${when(owned, '.where({ ownerId })')};
        ${filters.join('\n')}
        return this.pager.page(rows, query, { createdAt: 'r.created_at' });
      }

      /** Inserts a row, or applies \`changes\` to the one given. */
      save(changes: Partial<${Entity}>, row = this.${instanceName(Entity)}Repository.create()): Promise<${Entity}> {
        return this.${instanceName(Entity)}Repository.save(this.${instanceName(Entity)}Repository.merge(row, changes))${when(unknownIds.length > 0, '.catch(onUnknownId)')};
      }

      async delete(where: { id: string }${when(owned, ' | { ownerId: string }')}): Promise<void> {
        await this.${instanceName(Entity)}Repository.delete(where).catch(onStillReferenced(() => new ${One}InUse()));
      }
    }`;
  return withImports(code, {
    [`./${one}.entity.js`]: [Entity],
    [`./${many}.dto.js`]: [`type ${One}ListQuery`],
    [`./${many}.errors.js`]: [`${One}InUse`],
  });
}

export function service({ names: { One, Entity, Many, one, many, thing }, fields, owned }: Feature): string {
  const [owner, pass] = [when(owned, 'ownerId: string, '), when(owned, 'ownerId, ')];
  const copied = ['id', ...fields.map(({ name }) => name), 'version', 'createdAt', 'updatedAt'].map(
    (name) => `${name}: row.${name},`,
  );
  const forget = `
      @PersonalData('${instanceName(Many)}')
      allOf(ownerId: string): Promise<${One}Dto[]> {
        return allItems((page) => this.list(ownerId, { ...new ${One}ListQuery(), ...page }));
      }
      @Subscribe('${many}.forget-owner', UserClosed)
      forget({ data }: DomainEvent): Promise<void> {
        return this.${instanceName(Many)}Repository.delete({ ownerId: data.id });
      }`;
  const code = `
    @Injectable()
    export class ${Many}Service {
      constructor(
        private readonly ${instanceName(Many)}Repository: ${Many}Repository,${when(hasMoney(fields), 'private readonly settings: Settings,')}
        private readonly unitOfWork: UnitOfWork,
      ) {}

      async get(${owner}id: string): Promise<${One}Dto> {
        return this.toDto(found(await this.${instanceName(Many)}Repository.find(${pass}id), '${thing}'));
      }

      async list(${owner}query: ${One}ListQuery): Promise<Page<${One}Dto>> {
        return mapPage(await this.${instanceName(Many)}Repository.list(${pass}query), (row) => this.toDto(row));
      }

      create(${owner}values: New${One}Dto): Promise<${One}Dto> {
        return this.unitOfWork.run(async () => {
          const row = await this.${instanceName(Many)}Repository.save(${owned ? '{ ...values, ownerId }' : 'values'});
          return this.toDto(row);
        });
      }

      update(${owner}id: string, changes: ${One}ChangesDto, expected: ExpectedVersions): Promise<${One}Dto> {
        return this.unitOfWork.run(async () => {
          const row = await this.lock(${pass}id, expected);
          return this.toDto(await this.${instanceName(Many)}Repository.save(changes, row));
        });
      }

      delete(${owner}id: string, expected: ExpectedVersions): Promise<void> {
        return this.unitOfWork.run(async () => {
          await this.lock(${pass}id, expected);
          await this.${instanceName(Many)}Repository.delete({ id });
        });
      }
      ${when(owned, forget)}

      private async lock(${owner}id: string, expected: ExpectedVersions): Promise<${Entity}> {
        const row = found(await this.${instanceName(Many)}Repository.findForEdit(${pass}id), '${thing}');
        assertVersion(row, expected);
        return row;
      }

      private toDto(row: ${Entity}): ${One}Dto {
        return {
          ${copied.join('\n')}${when(hasMoney(fields), 'currency: this.settings.store.currency,')}
        };
      }
    }`;
  return withImports(code, {
    [`./${one}.entity.js`]: [`type ${Entity}`],
    [`./${many}.dto.js`]: dtosOf(One).map((name) => (owned && name.endsWith('Query') ? name : `type ${name}`)),
    [`./${many}.repository.js`]: [`${Many}Repository`],
  });
}

export function controller({ names: { One, Many, many, things, aThing }, owned }: Feature): string {
  const [caller, pass] = [when(owned, '@CurrentCaller() caller: Caller, '), when(owned, 'caller.id, ')];
  const write = `access: '${owned ? 'user' : 'editor'}'`;
  const edit = (verb: string, method: string, summary: string, body: string): string => `
      @${verb}(':id')
      @Endpoint({ id: '${method}${One}', summary: '${summary} ${aThing}', ${write}, returns: ${One}Dto })
      ${method}(${caller}@IdParam() id: string, @Body() changes: ${body}, @IfMatch() expected: ExpectedVersions): Promise<${One}Dto> {
        return this.${instanceName(Many)}Service.update(${pass}id, changes, expected);
      }`;
  const code = `
    @ApiTags('${things.charAt(0).toUpperCase()}${things.slice(1)}')
    @Controller('${many}')
    export class ${Many}Controller {
      constructor(private readonly ${instanceName(Many)}Service: ${Many}Service) {}

      @Get()
      @Endpoint({ id: 'list${Many}', summary: 'List ${when(owned, 'your ')}${things}, newest first', access: 'user', returns: ${One}PageDto })
      list(${caller}@Query() query: ${One}ListQuery): Promise<${One}PageDto> {
        return this.${instanceName(Many)}Service.list(${pass}query);
      }

      @Post()
      @Endpoint({ id: 'create${One}', summary: 'Create ${aThing}', ${write}, returns: ${One}Dto, created: '/${many}/{id}' })
      create(${caller}@Body() values: New${One}Dto): Promise<${One}Dto> {
        return this.${instanceName(Many)}Service.create(${pass}values);
      }

      @Get(':id')
      @Endpoint({ id: 'get${One}', summary: 'Read ${aThing}', access: 'user', returns: ${One}Dto })
      get(${caller}@IdParam() id: string): Promise<${One}Dto> {
        return this.${instanceName(Many)}Service.get(${pass}id);
      }
      ${edit('Put', 'replace', 'Replace', `New${One}Dto`)}
      ${edit('Patch', 'update', 'Edit', `${One}ChangesDto`)}

      @Delete(':id')
      @Endpoint({ id: 'delete${One}', summary: 'Delete ${aThing}', ${write}, errors: [${One}InUse] })
      delete(${caller}@IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
        return this.${instanceName(Many)}Service.delete(${pass}id, expected);
      }
    }`;
  return withImports(code, {
    [`./${many}.dto.js`]: dtosOf(One),
    [`./${many}.errors.js`]: [`${One}InUse`],
    [`./${many}.service.js`]: [`${Many}Service`],
  });
}

/** In a checkout the pages belong to the web layer, and are not `withPages` in the module. */
export function nestModule({ names: { One, Entity, Many, one, many } }: Feature, withPages: boolean): string {
  const code = `
    @Module({
      imports: [TypeOrmModule.forFeature([${Entity}])],
      controllers: [${Many}Controller],
      providers: [${Many}Service, ${Many}Repository${when(withPages, `, ${One}Pages`)}],
      exports: [${Many}Service],
    })
    export class ${Many}Module {}`;
  const own = ['Controller', 'Repository', 'Service'].map((layer): [string, string[]] => [
    `./${many}.${layer.toLowerCase()}.js`,
    [Many + layer],
  ]);
  return withImports(code, {
    [`./${one}.entity.js`]: [Entity],
    [`./${one}.pages.js`]: [`${One}Pages`],
    ...Object.fromEntries(own),
  });
}
