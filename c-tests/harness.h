/* What the C tests share. A test program defines `cases`; harness.c has main.
 *
 * Each case runs in a fresh process that leads nothing, in a session of its own
 * with no terminal, so whatever it signals, it made. */

#ifndef HARNESS_H
#define HARNESS_H

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <pgrp.h>

#include "systems.h"

struct test_case {
    const char *name;
    void (*run)(void);
};
#define CASE(function) {#function, function}
/* Ends with a null name. */
extern const struct test_case cases[];

/* The path by which this program was started. */
extern char *own_path;

/* Seconds that any one process may live. */
#define TIME_LIMIT 120
/* An errno that no call produces. */
#define UNTOUCHED 31337

_Noreturn void fail(const char *file, int line, const char *what);
_Noreturn void skip(const char *why);
void expect(const char *file, int line, const char *call, long got, long wanted, int wanted_errno);

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
#define EXPECT(call, value, error)                                 \
    do {                                                           \
        long wanted_ = (value), got_;                              \
        errno = UNTOUCHED;                                         \
        got_ = (call);                                             \
        expect(__FILE__, __LINE__, #call, got_, wanted_, (error)); \
    } while (0)
/* The call returns `value`, and leaves errno as it was. */
#define GIVES(call, value) EXPECT(call, value, UNTOUCHED)
#define FAILS(call, error) EXPECT(call, -1, error)

/* fork, with a time limit on the child. */
pid_t spawn(void);
/* Waits for a child to end or stop, and returns its status. */
int status_of(pid_t child);
/* What a status says. The first two give -1 if the process ended in another way.
 * NetBSD's own macros take only a variable. */
int exit_code(int status);
int fatal_signal(int status);
int is_stopped(int status);
/* Runs `action` in a child, which has to return. */
void in_child(void (*action)(void));
/* The ID of a child that has been reaped. */
pid_t dead_pid(void);
/* The ID of a child that has exited with status 7, and is still to be reaped. */
pid_t new_zombie(void);

/* Both ends are closed by exec. */
void new_pipe(int ends[2]);

/* A child that makes calls on request, until its parent ends. */
struct puppet {
    pid_t pid;
    int requests, replies;
};
typedef int (*action)(int, int);
struct puppet new_puppet(void);
/* One that leads a group, and one that leads a session. */
struct puppet new_leader(void);
struct puppet new_session_leader(void);
/* Has the puppet call `function`, and returns its result and errno. */
int ask(struct puppet puppet, action function, int first, int second);
/* The same without waiting, for a call that may stop or end the puppet. */
void tell(struct puppet puppet, action function, int first, int second);
int reply_from(struct puppet puppet);
/* Returns once the puppet has called exec. */
void make_exec(struct puppet puppet);
_Noreturn void serve(int requests, int replies);

/* Actions for puppets. */
int do_setsid(int, int);
int do_exec(int, int);
int do_nothing(int, int);

/* A pseudo-terminal that no one has opened yet. */
struct terminal {
    int master;
    char path[64];
};
struct terminal new_terminal(void);
/* Starts a session with `terminal` as its own, and returns a descriptor for it. */
int log_in(struct terminal terminal);
/* Opens `terminal` in a session's leader that has none, and so acquires it. Where opening is not
 * enough, it checks that, and then asks. */
int acquire(struct terminal terminal);
int has_terminal(void);
/* Call this before typing. On macOS a session's leader cannot exit until the echo has been read. */
void turn_off_echo(int tty);

/* Runs `action` as process 1 of a new PID namespace. Outside Linux it skips the case. */
void in_pid_namespace(void (*action)(void));
/* The letter that ps shows. Outside Linux and FreeBSD it skips the case. */
char state_of(pid_t pid);

#endif
