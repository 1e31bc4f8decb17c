main() { register char text[9]; strcpy(text, "42"); return atoi(text) != 42; }
