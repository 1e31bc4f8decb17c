keep(pointer) { return pointer; }
main(argc, argv) char **argv; { return !*(char *)keep(argv[0]) || *(char *)keep(getenv("PATH")) != '/'; }
