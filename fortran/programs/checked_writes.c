/* Output whose loss is noticed: gfortran's WRITE, FLUSH and CLOSE report success on a full disk.
   A failure ends the program with a message and exit status 2. */
#define _XOPEN_SOURCE 700

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Windows would otherwise turn each line end into two bytes, and the sizes below would be wrong. */
#ifndef O_BINARY
#define O_BINARY 0
#endif

void pyscatter_prepare_writes(void);
void pyscatter_print(const char *program, const char *text, size_t length);
void pyscatter_flush(const char *program);
void pyscatter_save(const char *program, const char *path, const char *text, size_t length);

static void give_up(const char *program, const char *file, int error)
{
    fprintf(stderr, "%s: error: cannot write %s: %s\n", program, file, strerror(error));
    exit(2);
}

/* A write beyond the limit on a file's size should fail like any other, not kill. */
void pyscatter_prepare_writes(void)
{
#ifdef SIGXFSZ
    signal(SIGXFSZ, SIG_IGN);
#endif
}

void pyscatter_print(const char *program, const char *text, size_t length)
{
    if (fwrite(text, 1, length, stdout) != length || ferror(stdout)) {
        give_up(program, "standard output", errno);
    }
}

void pyscatter_flush(const char *program)
{
    if (fflush(stdout) != 0) give_up(program, "standard output", errno);
}

static bool write_all(int file, const char *text, size_t length)
{
    while (length > 0) {
        ssize_t written = write(file, text, length);
        if (written < 0) return false;
        text += written;
        length -= (size_t)written;
    }
    return true;
}

/* Write from the given position on, and let the file end there. */
static bool write_from(int file, off_t position, const char *text, size_t length)
{
    return lseek(file, position, SEEK_SET) >= 0 && write_all(file, text, length)
           && ftruncate(file, lseek(file, 0, SEEK_CUR)) == 0;
}

/* Try the text behind the old contents first, so that a lack of room leaves them whole. */
static bool overwrite(int file, off_t old_size, const char *text, size_t length)
{
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
#ifdef SIGHUP
    signal(SIGHUP, SIG_IGN);
#endif
    bool fits = write_from(file, old_size, text, length);
    if (fits && old_size == 0) return true;
    return ftruncate(file, old_size) == 0 && fits && write_from(file, 0, text, length);
}

/* The file is written in place, as by the shell's >, so it keeps its links, owner and mode. */
void pyscatter_save(const char *program, const char *path, const char *text, size_t length)
{
    int file = open(path, O_WRONLY | O_BINARY | O_CREAT | O_EXCL, 0666);
    bool is_new = file >= 0;
    if (!is_new) file = open(path, O_WRONLY | O_BINARY | O_CREAT, 0666);

    struct stat old;
    bool saved = file >= 0 && fstat(file, &old) == 0
                 && (S_ISREG(old.st_mode) ? overwrite(file, old.st_size, text, length)
                                          : write_all(file, text, length))
                 && close(file) == 0;
    if (saved) return;
    int error = errno;
    if (is_new) remove(path);
    give_up(program, path, error);
}
