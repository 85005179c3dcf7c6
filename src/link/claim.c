#include "link/claim.h"

#include "base/extensions.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct phrase claim_path(const char *kind, const char *key)
{
    /* The home folder is for when somebody else has taken the name in /tmp. */
    const char *const parents[] = {getenv("DILA_TMPDIR"), "/tmp", getenv("HOME")};
    for (size_t i = 0; i < COUNT_OF(parents); i++) {
        struct stat about;
        if (!parents[i] || *parents[i] != '/')
            continue;
        const struct phrase folder = phrase_of("%s/dila-%ld", parents[i], (long)geteuid());
        mkdir(folder.text, 0700);
        if (lstat(folder.text, &about) == 0 && S_ISDIR(about.st_mode) &&
            about.st_uid == geteuid() && !(about.st_mode & (S_IRWXG | S_IRWXO)))
            return phrase_of("%s/%s-%s", folder.text, kind,
                             phrase_of_digest(key, strlen(key), 12).text);
    }
    return (struct phrase){""};
}

static void read_holder(int fd, struct holder *holder)
{
    struct phrase line = {""};
    char *rest = line.text;
    holder->process =
        pread(fd, line.text, sizeof line.text - 1, 0) > 0 ? strtol(line.text, &rest, 10) : 0;
    holder->job = phrase_of("%s", trim(rest));
}

bool claim_take(struct claim *claim, const char *key, bool exclusive, const char *job,
                struct holder *other)
{
    const struct phrase path = claim_path("claim", key);
    for (int fd; (fd = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0600)) >= 0; close(fd)) {
        struct stat about;
        if (extension_lock(fd, exclusive) == LOCK_IS_HELD) {
            read_holder(fd, other);
            close(fd);
            return false;
        }
        if (fstat(fd, &about) == 0 && !about.st_nlink) /* its last holder has just removed it */
            continue;
        const struct phrase line = phrase_of("%ld %s\n", (long)getpid(), job ? job : "set");
        if (job || !about.st_size)
            (void)!pwrite(fd, line.text, strlen(line.text) + 1, 0);
        *claim = (struct claim){path, fd};
        break;
    }
    return true;
}

void claim_release(struct claim *claim)
{
    if (!*claim->path.text)
        return;
    if (extension_lock(claim->fd, true) != LOCK_IS_HELD)
        unlink(claim->path.text);
    close(claim->fd);
    *claim = (struct claim){0};
}

bool claim_is_held(const char *key, struct holder *other)
{
    const int fd = open(claim_path("claim", key).text, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    const bool held = extension_lock(fd, false) == LOCK_IS_HELD;
    read_holder(fd, other);
    close(fd);
    return held;
}
