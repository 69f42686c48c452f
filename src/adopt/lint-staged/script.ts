// The value that a JavaScript or TypeScript config exports, as far as its text tells. Nothing is executed.
import { parse } from '@babel/parser';
import type {
  ExportNamedDeclaration,
  Function as FunctionNode,
  Identifier,
  ImportDeclaration,
  MemberExpression,
  Node,
  ObjectExpression,
  Statement,
  StringLiteral,
  TemplateLiteral,
} from '@babel/types';
import { isTable } from '../../config/document.ts';
import { refuseIfLarge, withinLimits } from '../limits.ts';
import { Command, Computed, type Leave, NEEDS_RUNNING } from './tasks.ts';

const LONGEST_QUOTE = 100;
/** Stands for `files.join(' ')` in a function's result. No command can hold it. */
const FILE_NAMES = '\0';

/** What a file exports, by name. `module.exports` and a whole JSON file count as `default`. */
export type Exports = Map<string, unknown>;
/** Undefined if only running code would tell. */
export type Load = (specifier: string) => Exports | undefined;

/** Throws a `SyntaxError` or a `TooMuchToImport`. */
export function exportsOf(source: string, text: string, leave: Leave, load: Load): Exports {
  refuseIfLarge(source, text);
  const script = new Script(text, leave, load);
  withinLimits(source, () => {
    const { program } = parse(text, { sourceType: 'unambiguous', plugins: ['typescript'] });
    for (const statement of program.body) script.read(statement);
  });
  return script.exports;
}

class Script {
  readonly exports: Exports = new Map();
  private names = new Map<string, unknown>();
  /** The parameter of the function that is being read. */
  private filesName: string | undefined;

  constructor(
    private readonly text: string,
    private readonly leave: Leave,
    private readonly load: Load,
  ) {}

  read(node: Statement): void {
    if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations)
        if (id.type === 'Identifier' && init) this.names.set(id.name, this.valueOf(init));
    } else if (node.type === 'FunctionDeclaration' && node.id) this.names.set(node.id.name, this.valueOf(node));
    else if (node.type === 'ImportDeclaration') this.readImport(node);
    else if (node.type === 'ExportNamedDeclaration') this.readExport(node);
    else if (node.type === 'ExportDefaultDeclaration') this.exports.set('default', this.valueOf(node.declaration));
    else if (node.type === 'TSExportAssignment') this.exports.set('default', this.valueOf(node.expression));
    else if (
      node.type === 'ExpressionStatement' &&
      node.expression.type === 'AssignmentExpression' &&
      this.quote(node.expression.left) === 'module.exports'
    )
      this.exports.set('default', this.valueOf(node.expression.right));
    // Any other statement might change the config.
    else if (!/^(Empty|TS)/.test(node.type)) this.leave(this.quote(node), NEEDS_RUNNING);
  }

  private readImport({ source, specifiers }: ImportDeclaration): void {
    const exported = this.load(source.value);
    for (const one of specifiers) {
      if (one.type === 'ImportNamespaceSpecifier') continue;
      this.names.set(one.local.name, exported?.get(one.type === 'ImportSpecifier' ? nameOf(one.imported) : 'default'));
    }
  }

  private readExport(node: ExportNamedDeclaration): void {
    const { declaration, source, specifiers } = node;
    if (declaration) this.read(declaration);
    if (declaration?.type === 'VariableDeclaration')
      for (const { id } of declaration.declarations) this.exports.set(this.quote(id), this.valueOf(id));
    const values = source ? this.load(source.value) : this.names;
    for (const one of specifiers) {
      const value = one.type === 'ExportSpecifier' ? values?.get(nameOf(one.local)) : undefined;
      this.exports.set(nameOf(one.exported), value ?? new Computed(this.quote(node)));
    }
  }

  private valueOf(node: Node): unknown {
    return this.plainValueOf(node) ?? new Computed(this.quote(node));
  }

  private plainValueOf(node: Node): unknown {
    switch (node.type) {
      case 'StringLiteral':
        return node.value;
      case 'TemplateLiteral':
        return this.filled(node);
      case 'BinaryExpression':
        return node.operator === '+' ? joined([this.valueOf(node.left), this.valueOf(node.right)]) : undefined;
      case 'Identifier':
        return this.names.get(node.name);
      case 'ArrayExpression':
        return node.elements.flatMap((item) => (item ? this.itemsOf(item) : []));
      case 'ObjectExpression':
        return this.tableOf(node);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
        return this.valueOf(node.expression);
      case 'MemberExpression':
        return this.memberOf(node);
      case 'CallExpression':
        if (this.quote(node.callee) === 'require') return this.required(node)?.get('default');
        if (this.quote(node.callee) === 'defineConfig') return node.arguments[0] && this.valueOf(node.arguments[0]);
        return this.quote(node).replace(/["`]/g, "'") === `${this.filesName}.join(' ')` ? FILE_NAMES : undefined;
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
      case 'ObjectMethod':
        return this.commandsOf(node);
      default:
        return undefined;
    }
  }

  private required(node: Node): Exports | undefined {
    const [path] = node.type === 'CallExpression' && this.quote(node.callee) === 'require' ? node.arguments : [];
    return path?.type === 'StringLiteral' ? this.load(path.value) : undefined;
  }

  private memberOf({ object, property, computed }: MemberExpression): unknown {
    const [table, key] = [this.valueOf(object), computed ? this.valueOf(property) : this.quote(property)];
    if (typeof key !== 'string') return undefined;
    if (!isTable(table) || !Object.hasOwn(table, key)) return this.required(object)?.get(key);
    // Entries that are not known may replace those that are.
    return Object.values(table).some((value) => value instanceof Computed) ? undefined : table[key];
  }

  private filled({ quasis, expressions }: TemplateLiteral): string | undefined {
    const values = expressions.map((expression) => this.valueOf(expression));
    return joined(quasis.flatMap(({ value }, i) => [value.cooked, values[i] ?? '']));
  }

  private itemsOf(item: Node): unknown[] {
    const spread = item.type === 'SpreadElement' && this.valueOf(item.argument);
    return Array.isArray(spread) ? spread : [this.valueOf(item)];
  }

  private tableOf({ properties }: ObjectExpression): Record<string, unknown> {
    const table = Object.create(null);
    for (const property of properties) {
      const spread = property.type === 'SpreadElement' && this.valueOf(property.argument);
      if (isTable(spread)) Object.assign(table, spread);
      else if (property.type === 'SpreadElement') table[this.quote(property)] = new Computed('its entries');
      else {
        const { key, computed } = property;
        const glob = key.type === 'Identifier' && !computed ? key.name : this.valueOf(key);
        const value = property.type === 'ObjectMethod' ? property : property.value;
        if (typeof glob === 'string') table[glob] = this.valueOf(value);
        else table[`[${this.quote(key)}]`] = new Computed(this.quote(value));
      }
    }
    return table;
  }

  /** For a function that returns fixed commands, each with no file names or with all of them at its end. */
  private commandsOf({ params, body }: FunctionNode): Command[] | undefined {
    const [first] = body.type === 'BlockStatement' ? body.body : [];
    const returned = first?.type === 'ReturnStatement' && first.argument ? first.argument : body;
    const names = params.flatMap((param) => (param.type === 'Identifier' ? param.name : []));
    if (names.length < params.length) return undefined;

    const inner = new Script(this.text, this.leave, this.load);
    inner.names = new Map([...this.names].filter(([name]) => !names.includes(name)));
    inner.filesName = names[0];
    const commands = [inner.valueOf(returned)].flat().map(returnedCommand);
    return commands.every((command) => command !== undefined) ? commands : undefined;
  }

  private quote({ start, end }: Node): string {
    const text = this.text.slice(start ?? 0, end ?? 0).replace(/\s*\n\s*/g, ' ');
    return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).replace(/\p{Surrogate}/u, '')}...` : text;
  }
}

function nameOf(node: Identifier | StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

function returnedCommand(value: unknown): Command | undefined {
  if (typeof value !== 'string') return undefined;
  const takesFiles = value.endsWith(` ${FILE_NAMES}`);
  const line = takesFiles ? value.slice(0, -2) : value;
  return line.includes(FILE_NAMES) ? undefined : new Command(line, takesFiles);
}

function joined(parts: unknown[]): string | undefined {
  return parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
}
