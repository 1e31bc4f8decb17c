extern struct key keys[];
struct key { int code; } keys[] = { 7 };
main() { return keys[0].code != 7; }
