main() { long time = 86400L * 200; return strcmp((char *)ctime(&time) + 20, "1970\n"); }
