/** A node-breaker level and a bus-breaker one. `inside` goes in the second, `after` in the network. */
export const network = ({
  version = '1_12',
  inside = '',
  after = '',
} = {}) => `<?xml version="1.0"?>
<n:network xmlns:n="http://www.powsybl.org/schema/iidm/${version}" id="small">
<n:substation id="S" name="Sør">
<n:voltageLevel id="high" nominalV="400" lowVoltageLimit="380" topologyKind="NODE_BREAKER">
<n:nodeBreakerTopology>
<n:busbarSection id="A" node="0"/>
<n:switch id="CB" kind="BREAKER" open="false" node1="0" node2="1"/>
<n:internalConnection node1="2" node2="0"/>
</n:nodeBreakerTopology>
<n:load id="town" p0="80" q0="10" node="1"/>
</n:voltageLevel>
<n:voltageLevel id="low" nominalV="20" topologyKind="BUS_BREAKER">
<n:busBreakerTopology><n:bus id="b"/></n:busBreakerTopology>
<n:generator id="G" minP="0" maxP="300" voltageRegulatorOn="true" targetP="100" targetV="410" bus="b" connectableBus="b">
<n:regulatingTerminal id="A"/><n:minMaxReactiveLimits minQ="-50" maxQ="1.7976931348623157E308"/>
</n:generator>
${inside}</n:voltageLevel>
<n:twoWindingsTransformer id="T" r="0" x="0.4" g="0" b="0" ratedU1="400" ratedU2="20" voltageLevelId1="high" node1="2" voltageLevelId2="low" bus2="b" selectedOperationalLimitsGroupId1="summer">
<n:phaseTapChanger lowTapPosition="-1" tapPosition="0"><n:step rho="1" alpha="0"/><n:step rho="0.8" alpha="5" x="10"/></n:phaseTapChanger>
<n:operationalLimitsGroup1 id="summer"><n:currentLimits permanentLimit="500"><n:temporaryLimit acceptableDuration="60" value="700"/><n:temporaryLimit acceptableDuration="0"/></n:currentLimits></n:operationalLimitsGroup1>
</n:twoWindingsTransformer>
</n:substation>
${after}</n:network>
`;
