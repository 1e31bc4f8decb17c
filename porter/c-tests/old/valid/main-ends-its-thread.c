#include <pthread.h>
#include <stdio.h>

static void say(void *text) { puts(text); }

int main(void)
{
    pthread_cleanup_push(say, "cleaned up");
    pthread_exit(NULL);
    pthread_cleanup_pop(0);
}
