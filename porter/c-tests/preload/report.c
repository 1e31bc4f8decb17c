/* Prints the meaning that each part of the process has, then obeys its arguments:
 *
 *     report [dlopen LIBRARY | maps | env | cd DIRECTORY]... [exec PROGRAM ARGUMENTS...] */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

const char *program_meaning(void), *library_meaning(void), *modern_meaning(void);

/* The protection and file offset of each page of the test's own objects. Not of
 * each mapping: the kernel may keep one split after its protection is restored. */
static int print_maps(void)
{
    char line[4200], protection[5];
    unsigned long start, end, offset;
    FILE *maps = fopen("/proc/self/maps", "r");

    while (maps && fgets(line, sizeof line, maps))
        if (strstr(line, "/old") || strstr(line, "/libold") || strstr(line, "/libmodern"))
            if (sscanf(line, "%lx-%lx %4s %lx", &start, &end, protection, &offset) == 4)
                for (; start < end; start += 4096, offset += 4096)
                    printf("%s %lx %s", protection, offset, strrchr(line, '/'));
    return maps ? 0 : -1;
}

static int print_opened(const char *path)
{
    void *library = dlopen(path, RTLD_NOW);
    const char *(*meaning)(void);

    *(void **)&meaning = library ? dlsym(library, "modern_meaning") : NULL;
    return meaning ? printf("opened=%s\n", meaning()) : -1;
}

int main(int argc, char **argv, char **envp)
{
    (void)argc;
    setvbuf(stdout, NULL, _IONBF, 0);
    printf("program=%s library=%s modern=%s\n", program_meaning(), library_meaning(),
           modern_meaning());
    for (argv++; *argv; argv++) {
        int result = 0;

        if (strcmp(*argv, "maps") == 0)
            result = print_maps();
        else if (strcmp(*argv, "dlopen") == 0)
            result = print_opened(*++argv);
        else if (strcmp(*argv, "cd") == 0)
            result = chdir(*++argv);
        else if (strcmp(*argv, "exec") == 0)
            result = execvpe(argv[1], argv + 1, envp);
        else
            for (char **entry = envp; *entry; entry++)
                puts(*entry);
        if (result < 0)
            return perror(*argv), 1;
    }
    return 0;
}
