// Git starts the far side of a local clone as `sh -c "git-upload-pack 'PATH'"`. This runs such a line, and no other.
#include <process.h>
#include <string.h>

int main(int argc, char **argv) {
  const char program[] = "git-upload-pack";
  if (argc < 3 || strncmp(argv[2], program, strlen(program)) != 0) return 127;
  for (char *at = argv[2]; *at; at++)
    if (*at == '\'') *at = '"';
  return _spawnlp(_P_WAIT, program, argv[2], NULL);
}
