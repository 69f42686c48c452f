// What ruamel.yaml's safe loader makes of a scalar, as far as a verdict depends on it.

/** Longer than any number worth converting; BigInt takes quadratic time. */
const MAX_NUMBER_LENGTH = 4300;
const INTEGER = /^[-+]?(?:0b[01_]+|0o[0-7_]+|0x[\da-fA-F_]+|[\d_]+)$/;
const FLOAT =
  /^(?:[-+]?(?:\d[\d_]*(?:\.[\d_]*)?(?:[eE][-+]?\d+)?|\.[\d_]+(?:[eE][-+]\d+)?|\.(?:inf|Inf|INF))|\.(?:nan|NaN|NAN))$/;
const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.\d*)?(?:[ \t]*(?:Z|[-+](\d\d?)(?::\d\d)?))?)?$/;

export const SCALAR_TYPES = ['null', 'bool', 'int', 'float', 'timestamp', 'binary', 'str'];

/** The type of an unquoted, untagged scalar. */
export function implicitType(text: string): string {
  if (/^(?:|~|null|Null|NULL)$/.test(text)) return 'null';
  if (/^(?:true|True|TRUE|false|False|FALSE)$/.test(text)) return 'bool';
  if (text === '<<') return 'merge';
  if (text === '=') return 'value';
  if (!/^[-+.\d]/.test(text)) return 'str';
  if (INTEGER.test(text)) return 'int';
  if (FLOAT.test(text)) return 'float';
  return TIMESTAMP.test(text) && text.length >= 10 ? 'timestamp' : 'str';
}

/** Equal for scalars that Python takes for the same key (`1`, `1.0`, `true`). Undefined if the text is not of the type. */
export function scalarIdentity(type: string, text: string): string | undefined {
  switch (type) {
    case 'null':
      return 'null';
    case 'bool':
      return /^(?:true|yes|y|on)$/i.test(text) ? '#1' : /^(?:false|no|n|off)$/i.test(text) ? '#0' : undefined;
    case 'int':
      return integerIdentity(text.replaceAll('_', ''));
    case 'float':
      return floatIdentity(text.replaceAll('_', '').toLowerCase());
    case 'timestamp':
      return isRealMoment(text) ? `@${text}` : undefined;
    case 'binary':
      return /[^\0-\x7f]/.test(text) || !isPaddedBase64(text) ? undefined : `b${text}`;
    default:
      return `"${text}`;
  }
}

function integerIdentity(digits: string): string | undefined {
  if (!INTEGER.test(digits)) return undefined;
  if (digits.length > MAX_NUMBER_LENGTH) return `#${digits}`;
  const magnitude = BigInt(digits.replace(/^[-+]/, ''));
  return `#${digits.startsWith('-') ? -magnitude : magnitude}`;
}

function floatIdentity(text: string): string | undefined {
  if (/^[-+]?\.?(?:inf|nan)$/.test(text)) return `#${text.replace(/[+.]/g, '')}`;
  if (!/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/.test(text)) return undefined;
  const value = Number(text);
  return `#${Number.isInteger(value) ? BigInt(value) : value}`;
}

function isRealMoment(text: string): boolean {
  const parts = TIMESTAMP.exec(text)?.slice(1);
  if (!parts) return false;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = parts.map((part) => Number(part ?? 0));
  // The calendar repeats every 400 years, and Date misreads years below 100.
  const daysInMonth = new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
  return (
    year > 0 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth && hour < 24 && minute < 60 && second < 60
  );
}

function isPaddedBase64(text: string): boolean {
  const letters = text.replace(/[^A-Za-z\d+/]/g, '').length % 4;
  return letters === 0 || (letters > 1 && text.replace(/[^=]/g, '').length >= 4 - letters);
}
