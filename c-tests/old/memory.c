#include <stdio.h>

struct node { struct node *next; int value; };
char *first = "/dev/ptyXX", *second = "/dev/ptyXX";

keep(pointer) { return pointer; }

main(argc, argv) char **argv;
{
    struct node *node, *next;
    char local = 'l', *large = (char *)keep(malloc(1 << 24));
    int count;

    large[1 << 23] = 1;
    if (*(char *)keep(&local) != 'l' || !*(char *)keep(argv[0]) || *(char *)keep(getenv("PATH")) != '/')
        return 1;
    if (fileno((FILE *)keep(stderr)) != 2 || ((int (*)())keep(keep))(3) != 3)
        return 2;
    first[8] = 'p';
    if (first[8] != 'p' || second[8] != 'X')
        return 3;
    /* A new block is all zeroes, and a freed one keeps its contents. */
    for (count = 0; count < 99; count++) {
        node = (struct node *)malloc(sizeof *node);
        if (node->next || node->value)
            return 4;
        node->next = next = node, node->value = 7;
        free(node);
        if (node->next != next || node->value != 7)
            return 5;
    }
}
