marcsift_folder(marc LIBRARIES icu yaz expat archive zlib bzip2 lzma zstd xxhash)
marcsift_embed(marcsift_marc formats/mnemonics.txt)
