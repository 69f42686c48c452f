const SECRET_IN_URL =
  /(?<=\bhttps?:\/\/)[^\s/]+(?=@)|(?<=:\/\/[^\s/:@]{0,200}:)[^\s/]+(?=@)|(?<=[?&][\w-]{0,40}(?:token|password|secret)=)[^\s&'"]+/gi;

/** Hides credentials in URLs. The length stays, so that a column still points at the right place. */
export function redact(text: string): string {
  return text.replace(SECRET_IN_URL, (secret) => '*'.repeat(secret.length));
}
