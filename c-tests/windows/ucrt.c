/* A caller whose C runtime is the UCRT, as MSVC's programs, Python and Node are.
 *
 * usage: ucrt DLL   exits with 0 if that DLL shares our errno and our descriptors */

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include <pgrp/job.h>

#define LOAD(name) __typeof__(name) *name = (__typeof__(name))(void (*)(void))GetProcAddress(library, #name)

static int failures;

static void report(int holds, const char *what)
{
    printf("%s %s\n", holds ? "ok" : "FAILED", what);
    fflush(stdout);
    failures += !holds;
}

int main(int argc, char **argv)
{
    char self[MAX_PATH], got[16] = "";
    char *words[] = {self, NULL};
    HMODULE library;
    pgrp_job *job;
    int ends[2], status = -1;

    if (argc == 1)
        return fputs("hello", stdout) < 0;
    if (!(library = LoadLibraryA(argv[1])) || _pipe(ends, 4096, O_BINARY | O_NOINHERIT) != 0)
        return 2;
    LOAD(pgrp_getpgrp);
    LOAD(pgrp_job_spawn);
    LOAD(pgrp_job_wait);
    GetModuleFileNameA(NULL, self, sizeof self);
    /* MinGW's start-up code has installed one, and MSVC's does not. */
    _set_invalid_parameter_handler(NULL);

    errno = 0;
    report(pgrp_getpgrp() == -1 && errno == ENOSYS, "errno");

    job = pgrp_job_spawn(words, NULL, NULL, (int[]){-1, ends[1], -1}, 0);
    _close(ends[1]);
    report(job && pgrp_job_wait(job, 60000, &status) == 0 && status == 0 && _read(ends[0], got, sizeof got - 1) > 0 &&
               strcmp(got, "hello") == 0,
           "pipe");

    report(!pgrp_job_spawn(words, NULL, NULL, (int[]){-1, 99, -1}, 0) && errno == EBADF, "bad descriptor");
    return failures > 0;
}
