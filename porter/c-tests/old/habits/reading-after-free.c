#include <stdlib.h>

struct node { struct node *next; int value; };

main()
{
    struct node *node = malloc(sizeof *node);

    node->next = node, node->value = 7;
    free(node);
    return node->next != node || node->value != 7;
}
