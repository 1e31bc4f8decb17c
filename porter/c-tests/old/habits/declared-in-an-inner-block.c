#include <stdio.h>

main()
{
    char text[9];

    { extern char *sprintf(); sprintf(text, "%d", 1); }
    sprintf(text, "%d", 2);
    return *text != '2';
}
