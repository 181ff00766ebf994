"""The changes of a job's state, as Lua scripts that Redis runs atomically and on its own clock.

Format 1 of the stored data:

- `ukp:job:ID` is a hash of `version`, `route`, `body`, `options` (JSON), `fingerprint`, `key`, `state`, `progress`
  (JSON), `result` (JSON; the answer without search until the job ends) and `error`. A run adds `attempts`, `token`,
  `lease` (when it counts as lost, in milliseconds) and perhaps `cancel`. The hash expires after the job has ended.
- `ukp:key:DIGEST` is the id of the job that has an idempotency key, and expires with it.
- `ukp:open` lists the ids of the queued and running jobs, oldest first.
"""

FORMAT_VERSION = 1
JOB_PREFIX = "ukp:job:"

# Every script takes the seconds for which an ended job is kept as its first argument.
_COMMON = f"""
local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
local function job(id) return '{JOB_PREFIX}' .. id end
local function field(id, name) return redis.call('HGET', job(id), name) end
local function readable(id) return (tonumber(field(id, 'version')) or math.huge) <= {FORMAT_VERSION} end
local function idle(id)
    local state = field(id, 'state')
    return readable(id) and (state == 'queued' or (state == 'running' and tonumber(field(id, 'lease')) < now))
end
local function holds(id, token) return field(id, 'state') == 'running' and field(id, 'token') == token end
local function finish(id, state)
    redis.call('HSET', job(id), 'state', state)
    redis.call('LREM', 'ukp:open', 1, id)
    redis.call('EXPIRE', job(id), ARGV[1])
    if field(id, 'key') ~= '' then redis.call('EXPIRE', 'ukp:key:' .. field(id, 'key'), ARGV[1]) end
end
"""

# Arguments: id, key, fingerprint, most open jobs, and the other fields. Returns an outcome and the job's id.
SUBMIT = f"""{_COMMON}
local id, key, fingerprint = ARGV[2], ARGV[3], ARGV[4]
if field(id, 'state') then return {{'queued', id}} end  -- sent again after a lost reply
local earlier = key ~= '' and redis.call('GET', 'ukp:key:' .. key)
if earlier and field(earlier, 'state') then
    return {{field(earlier, 'fingerprint') == fingerprint and 'repeated' or 'reused', earlier}}
end
if redis.call('LLEN', 'ukp:open') >= tonumber(ARGV[5]) then return {{'full', id}} end
redis.call('HSET', job(id), 'version', {FORMAT_VERSION}, 'state', 'queued', 'key', key, 'fingerprint', fingerprint,
    unpack(ARGV, 6))
redis.call('RPUSH', 'ukp:open', id)
if key ~= '' then redis.call('SET', 'ukp:key:' .. key, id) end
return {{'queued', id}}
"""

# Arguments: id.
CANCEL = f"""{_COMMON}
if idle(ARGV[2]) then
    finish(ARGV[2], 'cancelled')
elseif readable(ARGV[2]) and field(ARGV[2], 'state') == 'running' then
    redis.call('HSET', job(ARGV[2]), 'cancel', 1)
end
"""

# Returns whether a job waits for a worker.
ANY_IDLE = f"""{_COMMON}
for _, id in ipairs(redis.call('LRANGE', 'ukp:open', 0, -1)) do
    if idle(id) then return 1 end
end
return 0
"""

# Arguments: token, lease, most attempts, and the error for a job that has used them up. Returns the id, or nothing.
CLAIM = f"""{_COMMON}
for _, id in ipairs(redis.call('LRANGE', 'ukp:open', 0, -1)) do
    if not field(id, 'state') then
        redis.call('LREM', 'ukp:open', 1, id)
    elseif not idle(id) then
    elseif field(id, 'cancel') then
        finish(id, 'cancelled')
    elseif (tonumber(field(id, 'attempts')) or 0) >= tonumber(ARGV[4]) then
        redis.call('HSET', job(id), 'error', ARGV[5])
        finish(id, 'failed')
    else
        redis.call('HSET', job(id), 'state', 'running', 'token', ARGV[2], 'lease', now + ARGV[3])
        redis.call('HINCRBY', job(id), 'attempts', 1)
        return id
    end
end
"""

# Arguments: id, token, lease, progress. Returns whether the run is to go on.
RENEW = f"""{_COMMON}
if not holds(ARGV[2], ARGV[3]) then return 0 end
redis.call('HSET', job(ARGV[2]), 'lease', now + ARGV[4])
if ARGV[5] ~= '' then redis.call('HSET', job(ARGV[2]), 'progress', ARGV[5]) end
return field(ARGV[2], 'cancel') and 0 or 1
"""

# Arguments: id, token, state, and the fields to set. The state `queued` hands the job back, and refunds the attempt.
END = f"""{_COMMON}
if not holds(ARGV[2], ARGV[3]) then return end
if ARGV[4] == 'queued' then
    redis.call('HSET', job(ARGV[2]), 'state', 'queued')
    redis.call('HINCRBY', job(ARGV[2]), 'attempts', -1)
else
    finish(ARGV[2], ARGV[4])
    redis.call('HSET', job(ARGV[2]), unpack(ARGV, 5))
end
"""
