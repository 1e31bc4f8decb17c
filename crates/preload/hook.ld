/* See src/later.rs. The table of symbols moves out of the code's pages, so that changing one entry
 * takes no memory that is both writable and executable. */
__gmon_start__ = ABSOLUTE(0);
SECTIONS { .dynsym : { *(.dynsym) } } INSERT BEFORE .data;
