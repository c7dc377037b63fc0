-- Asks "gds serve" for the dose of each RT Ion Plan in a study, once the study has stopped changing.
-- List this file under "LuaScripts". A "GdsDose" object in Orthanc's configuration can overrule the three defaults.
local DEFAULTS = { Url = 'http://127.0.0.1:8765', Archive = 'pacs', Token = '' }
local RT_ION_PLAN = '1.2.840.10008.5.1.4.1.1.481.8'

-- Requests that the service has not accepted, by plan. This Lua has no timer, so they wait for the next stable study.
local unsent = {}

local function setting(name)
  return (GetOrthancConfiguration()['GdsDose'] or {})[name] or DEFAULTS[name]
end

local function isAccepted(request)
  local headers = { ['Content-Type'] = 'application/json' }
  if setting('Token') ~= '' then
    headers['Authorization'] = 'Bearer ' .. setting('Token')
  end
  -- HttpPost tells no status, and is nil only if nothing answers. An acceptance is a job, which has a state.
  local answer = HttpPost(setting('Url') .. '/jobs', DumpJson(request, true), headers)
  return string.find(answer or '', '"state"', 1, true) ~= nil
end

-- Storing the dose brings the study here again. The service then finds that dose, and stores nothing.
function OnStableStudy(studyId, tags)
  for _, series in ipairs(ParseJson(RestApiGet('/studies/' .. studyId .. '/series') or '[]')) do
    if series['MainDicomTags']['Modality'] == 'RTPLAN' then
      for _, id in ipairs(series['Instances']) do
        if RestApiGet('/instances/' .. id .. '/metadata/SopClassUid') == RT_ION_PLAN then
          local plan = ParseJson(RestApiGet('/instances/' .. id))['MainDicomTags']['SOPInstanceUID']
          unsent[plan] = { archive = setting('Archive'), study = tags['StudyInstanceUID'], plan = plan }
        end
      end
    end
  end
  for plan, request in pairs(unsent) do
    if isAccepted(request) then
      unsent[plan] = nil
    else
      print('GDS Dose has not accepted plan ' .. plan .. '; it is asked again when the next study is stable')
    end
  end
end
