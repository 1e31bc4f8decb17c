char *first = "/dev/ptyXX", *second = "/dev/ptyXX";
main() { first[8] = 'p'; return first[8] != 'p' || second[8] != 'X'; }
