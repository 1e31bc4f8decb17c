/* For process 1 of a new PID namespace. */

#include <sched.h>
#include <sys/mount.h>

/* Mounts a file system over /proc, for this process and its children alone. */
static void mount_on_proc(const char *type, const char *options)
{
    if (unshare(CLONE_NEWNS) || mount("", "/", "", MS_REC | MS_PRIVATE, "") || mount(type, "/proc", type, 0, options))
        skip("cannot mount /proc for a PID namespace");
}
