#include "format/store.h"
#include "base/extensions.h"
#include "base/portable.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

static bool write_all(int fd, const struct text *content)
{
    for (size_t done = 0; done < content->length;) {
        ssize_t count = write(fd, content->data + done, content->length - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

/* Closes `fd`. Gives 0 or an errno. */
static int finish(int fd, bool written)
{
    int failure = written ? 0 : errno;
    return close(fd) != 0 && !failure ? errno : failure;
}

static void sync_folder_of(const char *path)
{
    char *copy = duplicate(path);
    int fd = open(dirname(copy), O_RDONLY | O_CLOEXEC);
    if (fd >= 0)
        finish(fd, extension_sync(fd));
    free(copy);
}

static int replace(const char *path, mode_t mode, const struct text *content)
{
    struct text temporary = {0};
    text_printf(&temporary, "%s.XXXXXX", path);
    int fd = mkstemp(temporary.data), failure = errno;
    if (fd >= 0) {
        fchmod(fd, mode); /* a memory stick may have no modes */
        failure = finish(fd, write_all(fd, content) && extension_sync(fd));
        if (!failure && rename(temporary.data, path) != 0)
            failure = errno;
        if (failure)
            unlink(temporary.data);
        else
            sync_folder_of(path);
    }
    text_free(&temporary);
    return failure;
}

static bool fail_writing(const char *path, int failure, struct error *error)
{
    return fail_usage(error, "cannot write %s: %s", path, strerror(failure));
}

bool store_write(const char *path, const struct text *content, struct error *error)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    int failure;
    if (exists && !S_ISREG(old.st_mode)) { /* a device or a pipe is written, never replaced */
        int fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
        failure = fd < 0 ? errno : finish(fd, write_all(fd, content));
    } else {
        mode_t mask = umask(0);
        umask(mask);
        char *real = realpath(path, NULL); /* a symbolic link stays one */
        failure = replace(real ? real : path, exists ? old.st_mode & 0777 : 0666 & ~mask, content);
        free(real);
    }
    return !failure || fail_writing(path, failure, error);
}

/* Makes an empty file, so that no other dila takes the same name. Gives 0 or an errno. */
static int claim(const char *path)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return fd < 0 ? errno : finish(fd, true);
}

bool store_append(int fd, const char *path, const struct text *content, struct error *error)
{
    off_t size = lseek(fd, 0, SEEK_END);
    if (write_all(fd, content) && extension_sync(fd)) {
        if (!size)
            sync_folder_of(path);
        return true;
    }
    int failure = errno;
    /* Half a line would spoil the next one too. */
    return fail_writing(path, ftruncate(fd, size) == 0 ? failure : errno, error);
}

char *store_keep_older(const char *path, struct error *error)
{
    struct text content = {0}, name = {0};
    char chunk[4096];
    ssize_t count = -1;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    while (fd >= 0 && (count = read(fd, chunk, sizeof chunk)) > 0)
        text_add(&content, chunk, (size_t)count);
    int failure = fd < 0 ? errno : finish(fd, count == 0);
    text_printf(&name, "%s.older", path);
    for (unsigned copy = 2; !failure && claim(name.data) == EEXIST; copy++) {
        text_clear(&name);
        text_printf(&name, "%s.older-%u", path, copy);
    }
    if (failure ? !fail_writing(name.data, failure, error)
                : !store_write(name.data, &content, error)) {
        store_abandon(name.data);
        name.data = NULL;
    }
    text_free(&content);
    return name.data;
}

bool store_can_write(const char *path, struct error *error)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!*path || (exists && S_ISDIR(old.st_mode)))
        return fail_writing(path, *path ? EISDIR : ENOENT, error);
    if (exists && access(path, W_OK) != 0)
        return fail_writing(path, errno, error);
    char *copy = duplicate(path);
    int failure =
        (exists && !S_ISREG(old.st_mode)) || access(dirname(copy), W_OK | X_OK) == 0 ? 0 : errno;
    free(copy);
    return !failure || fail_writing(path, failure, error);
}

char *path_from_home(const char *path)
{
    const char *home = getenv("HOME");
    const bool is_short = starts_with(path, "~/") && home && *home;
    struct text whole = {0};
    if (!is_short)
        return duplicate(path);
    text_printf(&whole, "%s%s", home, path + 1);
    return whole.data;
}

static char *home_path(const char *variable, const char *usual, const char *name)
{
    const char *base = getenv(variable), *home = getenv("HOME");
    struct text path = {0};
    if (base && *base == '/') /* the XDG specification says to ignore a relative one */
        text_printf(&path, "%s/dila/%s", base, name);
    else if (home && *home)
        text_printf(&path, "%s/%s/dila/%s", home, usual, name);
    return path.data;
}

char *store_config_path(const char *name)
{
    return home_path("XDG_CONFIG_HOME", ".config", name);
}

/* Frees `path` on failure. */
static char *with_folders(char *path, struct error *error)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(path, 0700) != 0 && errno != EEXIST) {
            error_set(error, STATUS_USAGE, "cannot make the folder %s: %s", path, strerror(errno));
            free(path);
            return NULL;
        }
        *slash = '/';
    }
    return path;
}

char *store_cache_path(const char *name, bool make_folder)
{
    struct error ignored;
    char *path = home_path("XDG_CACHE_HOME", ".cache", name);
    return path && make_folder ? with_folders(path, &ignored) : path;
}

char *store_state_name(const char *name)
{
    return home_path("XDG_STATE_HOME", ".local/state", name);
}

char *store_state_path(const char *name, struct error *error)
{
    char *path = store_state_name(name);
    if (!path)
        error_set(error, STATUS_USAGE, "neither XDG_STATE_HOME nor HOME is set");
    return path ? with_folders(path, error) : NULL;
}

char *store_dated_path(const char *stem, const char *ending, struct error *error)
{
    const struct phrase date = phrase_of_now("%Y%m%d-%H%M%S");
    for (unsigned copy = 1;; copy++) {
        struct phrase suffix = copy > 1 ? phrase_of("-%u", copy) : phrase_of("%s", "");
        char *path = store_state_path(
            phrase_of("%s-%s%s%s", stem, date.text, suffix.text, ending).text, error);
        int failure = path ? claim(path) : 0;
        if (!failure)
            return path;
        fail_writing(path, failure, error);
        free(path);
        if (failure != EEXIST)
            return NULL;
    }
}

bool store_remove(const char *path)
{
    if (unlink(path) != 0)
        return false;
    sync_folder_of(path);
    return true;
}

void store_abandon(char *path)
{
    struct stat about;
    if (path && stat(path, &about) == 0 && about.st_size == 0)
        unlink(path);
    free(path);
}

double store_time_of(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0
               ? (double)about.st_mtim.tv_sec + (double)about.st_mtim.tv_nsec / 1e9
               : 0;
}

void store_list(const char *folder, const char *ending,
                void (*found)(void *owner, const char *path), void *owner)
{
    char *path = home_path("XDG_STATE_HOME", ".local/state", folder);
    struct dirent **entries;
    int count = path ? scandir(path, &entries, NULL, alphasort) : -1;
    for (int i = 0; i < count; i++) {
        struct text whole = {0};
        struct stat about;
        text_printf(&whole, "%s%s", path, entries[i]->d_name);
        if (ends_with(whole.data, ending) && stat(whole.data, &about) == 0 &&
            S_ISREG(about.st_mode) && about.st_size)
            found(owner, whole.data);
        text_free(&whole);
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
    free(path);
}
