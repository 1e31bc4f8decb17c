first(inline) char *inline; { return *inline; }
main() { return first("k") != 'k'; }
