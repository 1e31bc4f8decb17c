/* warns: environ */
char **environ;
main() { return !environ; }
