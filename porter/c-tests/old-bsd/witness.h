/* What the kernel says of a terminal. witness.c is built without the layer. */

struct snapshot { char bytes[128]; };
struct snapshot snapshot(int fd);
/* Whether each word of `settings` holds, as stty would spell it. */
int shows(int fd, const char *settings);
/* Makes each word hold. */
void impose(int fd, const char *settings);
/* Gives the terminal random modes. */
void scramble(int fd);
int kernel_discipline(int fd);
int quit_character(int fd);
/* Polling is the mode in which a read returns at once, even with no input. */
void impose_polling(int fd);
int is_polling(int fd);
