/* For Windows, what ../harness.h and ../job-support.h are for Unix. It has main, which runs each case
 * in a process of its own.
 *
 * usage: PROGRAM [PREFIX]   runs the cases whose names start with PREFIX */

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <limits.h>
#include <process.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include <pgrp/job.h>

struct test_case {
    const char *name;
    void (*run)(void);
};
#define CASE(function) {#function, function}
extern const struct test_case cases[];

enum { TIME_LIMIT_MS = 120000, UNTOUCHED = 31337, SKIPPED = 77 };

static inline void fail(const char *file, int line, const char *what)
{
    printf("%s:%d: failed: %s (errno %d)\n", file, line, what, errno);
    exit(1);
}

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
#define GIVES(call, value) (errno = UNTOUCHED, CHECK((call) == (value) && errno == UNTOUCHED))
#define FAILS(call, error) (errno = 0, CHECK((call) == -1 && errno == (error)))
#define REFUSES(call, error) (errno = 0, CHECK((call) == NULL && errno == (error)))
#define HAS_AN_EXIT_EVENT 1

static char own_path[MAX_PATH];
/* Every process of the job holds the other end of `output`. */
static int input, output;

static inline pgrp_job *start_words(char **words, char **variables, const char *directory, unsigned flags)
{
    int to[2], from[2];
    pgrp_job *job;

    CHECK(_pipe(to, 4096, O_BINARY | O_NOINHERIT) == 0 && _pipe(from, 4096, O_BINARY | O_NOINHERIT) == 0);
    errno = UNTOUCHED;
    job = pgrp_job_spawn(words, variables, directory, (int[]){to[0], from[1], -1}, flags);
    CHECK(job && errno == UNTOUCHED && close(to[0]) == 0 && close(from[1]) == 0);
    input = to[1], output = from[0];
    return job;
}

/* Starts this program again. Its constructor finds `role` in the variable JOB_ROLE, and plays that. */
static inline pgrp_job *start_self(const char *role, unsigned flags)
{
    CHECK(SetEnvironmentVariableA("JOB_ROLE", role));
    return start_words((char *[]){own_path, NULL}, NULL, NULL, flags);
}

/* Starts this program again without pgrp. It inherits all that it can. */
static inline PROCESS_INFORMATION start_plainly(const char *variable, const char *value, DWORD flags)
{
    STARTUPINFOA startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
    PROCESS_INFORMATION child;

    startup.hStdInput = GetStdHandle(STD_INPUT_HANDLE);
    startup.hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE);
    startup.hStdError = GetStdHandle(STD_ERROR_HANDLE);
    CHECK(GetModuleFileNameA(NULL, own_path, sizeof own_path) && SetEnvironmentVariableA(variable, value));
    CHECK(CreateProcessA(own_path, NULL, NULL, NULL, TRUE, flags, NULL, NULL, &startup, &child));
    return child;
}

/* Has a new child play `role`. There is no fork, so it returns only in the parent. */
static inline int go_on_in_a_child(const char *role)
{
    start_plainly("JOB_ROLE", role, DETACHED_PROCESS);
    return 0;
}

/* A text stream puts a carriage return before each newline, and this passes over those. */
static inline void hear(const char *wanted)
{
    char byte;

    while (*wanted)
        CHECK(read(output, &byte, 1) == 1 && (byte == '\r' || byte == *wanted++));
}

static inline int has_survivor(void)
{
    return PeekNamedPipe((HANDLE)_get_osfhandle(output), NULL, 0, NULL, NULL, NULL);
}

static inline void await_silence(void)
{
    char byte;

    CHECK(read(output, &byte, 1) == 0);
}

static inline void needs_a_listing(void)
{
}

static inline int status_from(pgrp_job *job)
{
    int status;

    GIVES(pgrp_job_wait(job, -1, &status), 0);
    return status;
}

static inline int exit_code(int status)
{
    return status;
}

static inline int was_killed(int status)
{
    return (unsigned)status == 0xe0000009;
}

static inline int becomes_ready(intptr_t descriptor, int milliseconds)
{
    return WaitForSingleObject((HANDLE)descriptor, (DWORD)milliseconds) == WAIT_OBJECT_0;
}

static inline int is_inherited(intptr_t descriptor)
{
    DWORD flags;

    return !GetHandleInformation((HANDLE)descriptor, &flags) || (flags & HANDLE_FLAG_INHERIT);
}

static DWORD run_apart(const char *name)
{
    PROCESS_INFORMATION child = start_plainly("JOB_CASE", name, 0);
    DWORD status = 1;

    if (WaitForSingleObject(child.hProcess, TIME_LIMIT_MS) != WAIT_OBJECT_0)
        TerminateProcess(child.hProcess, 1);
    else
        GetExitCodeProcess(child.hProcess, &status);
    return status;
}

int main(int argc, char **argv)
{
    const char *prefix = argc > 1 ? argv[1] : "", *chosen = getenv("JOB_CASE"), *beyond = getenv("PGRP_TEST_BEYOND");
    int ran = 0, failed = 0;

    CHECK(GetModuleFileNameA(NULL, own_path, sizeof own_path) && _setmode(1, O_BINARY) != -1);
    for (const struct test_case *test = cases; test->name; test++) {
        DWORD status;

        if (chosen && strcmp(chosen, test->name) == 0)
            return test->run(), 0;
        if (chosen || strncmp(test->name, prefix, strlen(prefix)) != 0)
            continue;
        status = beyond && strstr(beyond, test->name) ? SKIPPED : run_apart(test->name);
        printf("%s %s\n", status == 0 ? "ok" : status == SKIPPED ? "skipped" : "FAILED", test->name);
        fflush(stdout);
        ran++;
        failed += status != 0 && status != SKIPPED;
    }
    return failed > 0 || ran == 0;
}
