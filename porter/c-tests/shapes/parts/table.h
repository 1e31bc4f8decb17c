struct table {
    int (*getpgrp)();
};
#define FILL(table, function) ((table).getpgrp = (function))
#define ASK(table, pid) (table).getpgrp(pid)
