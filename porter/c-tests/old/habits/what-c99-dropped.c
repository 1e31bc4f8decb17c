static count;
#ifndef __clang__
extern twice(n);
#endif
nothing() { return; }
twice(n) { return 2 * n; }
main()
{
    int (*call)(char *) = nothing, address = "text";
    char *text = address;

    exit(twice(count) || *text != 't' || !call);
}
