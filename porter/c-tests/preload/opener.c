/* usage: opener LIBRARY MEANING LIBRARY MEANING
 *
 * Two threads each open and close a library, by a name that only this program's
 * run path can find, and check what its calls mean. */

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void *reopen(void *argument)
{
    char **words = argument;

    for (int round = 0; round < 50; round++) {
        void *library = dlopen(words[0], round % 2 ? RTLD_LAZY : RTLD_NOW);
        const char *(*meaning)(void);

        *(void **)&meaning = library ? dlsym(library, "modern_meaning") : NULL;
        if (!meaning || strcmp(meaning(), words[1]) != 0) {
            fprintf(stderr, "%s: %s\n", words[0], meaning ? meaning() : dlerror());
            exit(1);
        }
        dlclose(library);
    }
    return NULL;
}

int main(int argc, char **argv)
{
    pthread_t other;

    alarm(120);
    if (argc != 5 || dlopen("no-such.so", RTLD_NOW) || !dlerror())
        return 2;
    if (pthread_create(&other, NULL, reopen, argv + 1) != 0)
        return 2;
    reopen(argv + 3);
    return pthread_join(other, NULL);
}
