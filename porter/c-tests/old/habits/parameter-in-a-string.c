/* warns: the parameter name is replaced */
#define NAMED(name) "<name>"
main() { return strcmp(NAMED(a b), "<a b>") != 0; }
