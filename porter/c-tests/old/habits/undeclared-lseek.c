#include <fcntl.h>

main()
{
    int file = open("four", O_RDWR | O_CREAT, 0600), back = -1;
    char last;

    write(file, "abcd", 4);
    lseek(file, back, 2);
    return read(file, &last, 1) != 1 || last != 'd';
}
