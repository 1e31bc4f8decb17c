add(format, words) char *format; int *words; { return words[0] + words[1] + words[2]; }
total(format, first) char *format; { return add(format, &first); }
main() { return total("", 1, 20, 300) != 321; }
