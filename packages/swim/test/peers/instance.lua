-- One Tarantool member on loopback. Commands come on standard input, and events go to standard
-- output, each a line of JSON. It ends with its input, so it cannot outlive the test.
local json = require('json')
local socket = require('socket')

local function say(event)
    io.stdout:write(json.encode(event), '\n')
    io.stdout:flush()
end

local member = require('swim').new()
member:on_member_event(function(other)
    say({id = other:uuid():str(), address = other:uri(), status = other:status(),
         payload = other:payload_str() or ''})
end)
assert(member:cfg({uuid = arg[1], uri = '127.0.0.1:' .. arg[2],
                   heartbeat_rate = 0.2, ack_timeout = 0.15}))

local commands = {
    join = function(address) assert(member:probe_member(address)) end,
    setPayload = function(text) assert(member:set_payload_raw(text)) end,
    quit = function() member:quit() end,
}

-- io.read would block the event loop, so wait for input first. It is unbuffered for that reason.
io.stdin:setvbuf('no')
while true do
    socket.iowait(0, 'R')
    local line = io.read()
    if line == nil then os.exit(0) end
    local command = json.decode(line)
    commands[command[1]](command[2])
end
