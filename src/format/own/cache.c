#include "format/own/cache.h"

#include "format/store.h"
#include "format/textfile.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define EXTENSION ".cache"

static struct phrase digest_of(const char *text)
{
    return phrase_of_digest(text, strlen(text), 16);
}

/* A key may hold anything, so the file is named after its digest. NULL unless a plain file is or
 * can be there. The caller frees. */
static char *path_of(const char *key, bool make_folder)
{
    char *path = store_cache_path(phrase_of("%s" EXTENSION, digest_of(key).text).text, make_folder);
    struct stat about;
    if (!path || stat(path, &about) != 0 || S_ISREG(about.st_mode))
        return path;
    free(path);
    return NULL;
}

/* The first line vouches for the rest. */
static struct phrase first_line(const char *key, const char *text)
{
    return phrase_of("dila-cache 1 %s %s\n", digest_of(key).text, digest_of(text).text);
}

char *cache_read(const char *key)
{
    struct error ignored;
    char *path = path_of(key, false), *whole = path ? textfile_read(path, &ignored) : NULL;
    const char *end = whole ? strchr(whole, '\n') : NULL;
    char *text =
        end && starts_with(whole, first_line(key, end + 1).text) ? duplicate(end + 1) : NULL;
    free(whole);
    free(path);
    return text;
}

void cache_write(const char *key, const char *text)
{
    struct text whole = {0};
    struct error ignored;
    char *path = path_of(key, true);
    text_printf(&whole, "%s%s", first_line(key, text).text, text);
    if (path)
        store_write(path, &whole, &ignored);
    text_free(&whole);
    free(path);
}

void cache_forget_all(void)
{
    char *path = store_cache_path("", false);
    DIR *folder = path ? opendir(path) : NULL;
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (ends_with(entry->d_name, EXTENSION))
            unlinkat(dirfd(folder), entry->d_name, 0);
    if (folder)
        closedir(folder);
    free(path);
}
