#include <stdio.h>

main()
{
    int ends[2];

    pipe(ends), dup2(ends[0], 0), write(ends[1], "abc", 3);
    if (getchar() != 'a' || stdin->_cnt != 2)
        return 1;
    stdin->_cnt = 0;
    return stdin->_cnt != 0;
}
