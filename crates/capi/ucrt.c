/* Linked into pgrp-ucrt.dll, with --wrap=_get_osfhandle.
 *
 * The UCRT ends the program for a bad descriptor, unless a handler says otherwise. A MinGW program
 * has such a handler, but this DLL's callers may not. */

#include <stdint.h>
#include <wchar.h>

typedef void (*handler)(const wchar_t *, const wchar_t *, const wchar_t *, unsigned, uintptr_t);

handler _set_thread_local_invalid_parameter_handler(handler);
intptr_t __real__get_osfhandle(int fd);
intptr_t __wrap__get_osfhandle(int fd);

static void carry_on(const wchar_t *expression, const wchar_t *function, const wchar_t *file, unsigned line,
                     uintptr_t reserved)
{
    (void)expression, (void)function, (void)file, (void)line, (void)reserved;
}

intptr_t __wrap__get_osfhandle(int fd)
{
    handler previous = _set_thread_local_invalid_parameter_handler(carry_on);
    intptr_t result = __real__get_osfhandle(fd);

    _set_thread_local_invalid_parameter_handler(previous);
    return result;
}
