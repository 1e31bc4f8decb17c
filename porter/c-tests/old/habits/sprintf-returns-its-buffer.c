char *sprintf(), text[9];
main() { return sprintf(text, "%d", 42) != text; }
