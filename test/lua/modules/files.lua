local file = assert(io.open("data", "w+"))
show(file:write("one\r\n", 2, " ", 3.0, " 0x1p4 -.5e1 1e\n\nlast") == file, file:seek("cur"), file:seek("set"))
show(file:read("L", "n", "n", "n", "n", "n", "l"))
show(file:read(), file:read(0), file:read("*l", 2), file:read("a"), file:read("a"), file:read(0), file:read())
show(file:seek("set", 1), file:read(1), file:write("E"):read(1), file:seek("end", -1), file:seek("set", -1))
show(io.type(file), file:close(), io.type(file), file, io.type(1))
try(file.read, file)
for line, rest in io.lines("data", 1, "l") do show(line, rest) end
show(io.open("data", "a"):write("+"):seek("end"), io.open("data"):write("x"))
show(io.open("absent/file"))
show(io.open("."):read(1))
try(io.open, "data", "rw")
try(io.lines, "absent")
io.output("big")
for i = 1, 30000 do io.write(i, "\n") end
io.close()
try(io.write, "x")
io.output(io.stdout)
local sum = 0
for line in io.lines("big") do sum = sum + tonumber(line) end
show(sum, #io.open("big"):read("a"), io.tmpfile():write("abc"):seek("set", 1))

local bytes = "\x81\x02\xF3\x04\x05\x86\x07\xFF"
io.open("bytes", "wb"):write(bytes):close()
file = io.open("bytes", "rb")
local readers = {}
for name in pairs(sio) do readers[#readers + 1] = name end
table.sort(readers)
for _, name in ipairs(readers) do
  show(name, fio.setposition(file, 0), fio[name](file, 3, 3))
  show(fio.getposition(file), sio[name](bytes, 3, 3, 2))
  show(fio.skipposition(file, 20), fio[name](file, 1, 1), sio[name](bytes, 9, 1, 1))
end
file = io.open("data")
show(fio.readline(file), fio.readline(file))

show(lfs.mkdir("d"), lfs.mkdir("d"))
show(lfs.link("../data", "d/link", true), lfs.readlink("d/link"), lfs.symlinkattributes("d/link").mode, lfs.rmdir("d"))
show(lfs.touch("data", 5, 7), lfs.attributes("data", "modification"), lfs.attributes("data").size, lfs.attributes("absent"))
show(lfs.isdir("d"), lfs.isfile("d"), lfs.isfile("d/link"), lfs.attributes("d", "permissions"), lfs.chdir("absent"))
local names = {}
for name in lfs.dir("d") do names[name] = true end
show(names, os.rename("d/link", "d/other"), os.remove("d/other"), os.remove("d"), os.remove("d"))
try(lfs.dir, "d")
local lock = lfs.lock_dir(".")
show(lfs.lock_dir("."))
lock:free()

show(md5.sumhexa("abc"), md5.sumHEXA(""), md5.exor("ab", "  "), md5.crypt(("x"):rep(40), "key", "seed"), md5.decrypt(md5.crypt("text", "k"), "k"))
show(sha2.digest256("a"), sha2.digest384("a"), sha2.digest512("a"), sha2.digest256(1))
local text = ("squeeze "):rep(500)
local packed = zlib.compress(text, 9)
show(zlib.decompress(packed) == text, select(2, zlib.decompress(packed:sub(1, -6))), zlib.decompress("xx"))
show(zlib.decompress(zlib.compress("raw", 1, nil, -15), -15), zlib.crc32(0, text), zlib.adler32(1, text), zlib.compress("", 10))
local packer, unpacker = zlib.compressobj(), zlib.decompressobj()
packed = packer:compress(text) .. packer:flush()
show(unpacker:decompress(packed:sub(1, 20)) .. unpacker:decompress(packed:sub(21)) == text, unpacker:adler())
file = gzip.open("data.gz", "wb9")
show(file:write("a\n", 1, "\nrest"), file:close())
for line in gzip.lines("data.gz") do show(line) end
file = gzip.open("data.gz")
show(file:read(1), file:seek("set", 2), file:read("*l", "*a"))
show(gzip.open("absent"))

local header = ("<I2I2I2I4I4I4I4I2I2"):pack(20, 0, 0, 0, math.tointeger(zlib.crc32(0, "in\nside\n")), 8, 8, 3, 0)
local member = "PK\3\4" .. header .. "a/bin\nside\n"
local directory = "PK\1\2\20\0" .. header .. ("\0"):rep(14) .. "a/b"
io.open("t.zip", "wb"):write(member, directory, "PK\5\6", ("<I4I2I2I4I4I2"):pack(0, 1, 1, #directory, #member, 0)):close()
local archive = zip.open("t.zip")
for entry in archive:files() do show(entry) end
show(archive:open("a/b"):read("*l", 2), zip.openfile("t/a/b"):read("*a"), archive:open("c"))
show(zip.type(archive), archive:close(), zip.type(archive), zip.open("data"))

local locked = io.open("locked", "w")
show(lfs.lock(locked, "w"), lfs.lock(locked, "w", 2, -1), lfs.unlock(locked, 1, 2), lfs.lock(locked, "r"))
show(lfs.lock(locked, "w", -1))
show(pcall(lfs.lock, locked, "x"))

-- A large file that has been left alone is read only once, but a change to it must still show.
for _, letter in ipairs { "a", "b" } do
  local file = assert(io.open("large.txt", "wb"))
  file:write(letter:rep(1200000), "\nend")
  file:close()
  if letter == "a" then os.sleep(2.1) end
  for _ = 1, 2 do
    file = assert(io.open("large.txt", "rb"))
    local text = file:read("a")
    print(#text, text:sub(1, 2), file:seek(), file:read(1), file:read("a"))
    print(file:seek("set", 1200001), file:read("a"), file:seek("set"), file:read(0), #file:read("a"))
    file:close()
  end
end
