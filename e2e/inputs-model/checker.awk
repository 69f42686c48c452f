# A type checker and a linter for the model's sources, which starts in a millisecond. faults.js has the same logic.
#   types [FLAG...] FILE...   follows every import, by the tsconfig.json of the current folder and what it extends
#   style [FLAG...] FILE...   looks one import deep, and for the word that eslint.config.mjs has banned
# JSON files have one line and no spaces. Paths count from the top of the work tree.
BEGIN {
  for (top = ENVIRON["PWD"]; top != "" && !exists("package-lock.json"); ) sub(/\/[^\/]*$/, "", top)
  here = substr(ENVIRON["PWD"], length(top) + 2)
  typed = ARGV[1] == "types"
  if (typed) configure(join(here, "tsconfig.json"), 1)
  else banned = read(after(read("eslint.config.mjs"), "LIST = '", "'"))
  for (i = 2; i < ARGC; i++) if (ARGV[i] == "--strict") strict = "true"
  # A glob that matched nothing is still a glob.
  for (i = 2; i < ARGC; i++) if (ARGV[i] !~ /^-|\*/ && ARGV[i] ~ /\.ts$/) check(join(here, ARGV[i]))
  if (typed && !inputs) fail(here, "no inputs")
  exit failed
}

function configure(path, isOwn,    text, base, references, count, i) {
  if (!exists(path)) return fail(path, "no such config")
  text = read(path)
  if (strict == "" && match(text, /"strict":[a-z]+/)) strict = substr(text, RSTART + 9, RLENGTH - 9)
  if (aliases == "" && index(text, "\"paths\":")) { aliases = text; aliasFolder = join(path, "..") }
  count = isOwn ? split(text, references, /"path":"/) : 0
  for (i = 2; i <= count; i++)
    if (!exists(join(path, "../" after(references[i], "", "\"") "/tsconfig.json"))) fail(path, "no such reference")
  base = after(text, "\"extends\":\"", "\"")
  if (base != "") configure(sub(/^@x/, "packages", base) ? base : join(path, "../" base), 0)
}

function check(path,    lines, count, i, line, target, name) {
  if (checked[path]++) return
  inputs++
  count = split(read(path), lines, "\n")
  for (i = 1; i <= count; i++) {
    line = lines[i]
    if (typed ? strict == "true" && index(line, "(x) =>") : line "\n" == "// " banned) fail(path, line)
    if (line !~ / from '/ || (!typed && line ~ / from '~/)) continue
    target = resolve(path, line)
    name = after(line, "import { ", " ")
    if (target == "" || (name != "" && !exports(target, name, ++search))) fail(path, line)
    if (typed && target != "") check(target)
  }
}

function exports(path, name, search,    lines, count, i) {
  if (path == "" || searched[search, path]++) return 0
  if (index(read(path), "const " name " ")) return 1
  count = split(read(path), lines, "\n")
  for (i = 1; i <= count; i++) if (lines[i] ~ /^export \*/ && exports(resolve(path, lines[i]), name, search)) return 1
  return 0
}

function resolve(path, line,    specifier, target, folder) {
  specifier = after(line, " from '", "'")
  if (specifier ~ /^\./) target = join(path, "../" specifier)
  else if (sub(/^@x/, "packages", specifier))
    target = join(specifier, after(read(specifier "/package.json"), "\"types\":\"", ".ts"))
  else {
    folder = after(aliases, "\"" after(specifier, "", "/") "/*\":[\"", "*")
    if (folder == "") return ""
    target = join(aliasFolder, folder substr(specifier, index(specifier, "/")))
  }
  return exists(target ".ts") ? target ".ts" : exists(target ".d.ts") ? target ".d.ts" : ""
}

function fail(path, why) {
  print path ": " why
  failed = 1
}

function exists(path) {
  return read(path) != ""
}

function read(path,    file, line, text) {
  file = top "/" path
  if (path == "" || file in texts) return texts[file]
  while ((getline line < file) > 0) text = text line "\n"
  close(file)
  return texts[file] = text
}

# What stands between the first `start` and the next `end`.
function after(text, start, end,    at) {
  at = start == "" ? 1 : index(text, start)
  text = substr(text, at + length(start))
  return at ? substr(text, 1, index(text, end) - 1) : ""
}

function join(folder, path,    parts, count, i, joined) {
  count = split(folder "/" path, parts, "/")
  for (i = 1; i <= count; i++)
    if (parts[i] == "..") sub(/\/[^\/]*$/, "", joined)
    else if (parts[i] != "" && parts[i] != ".") joined = joined "/" parts[i]
  return substr(joined, 2)
}
