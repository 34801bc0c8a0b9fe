<?xml version="1.0" encoding="UTF-8"?>
<!--
Discovery and data on the loopback interface only, by UDP. The nodes use this in place of ROS 2's own
LOCALHOST range, which always adds shared memory: see fastdds.xml for why that stalls the tick.
-->
<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
  <transport_descriptors>
    <transport_descriptor>
      <transport_id>loopback</transport_id>
      <type>UDPv4</type>
      <!-- Room for a depth image, which comes in one burst; Linux caps it at net.core.rmem_max. -->
      <receiveBufferSize>4194304</receiveBufferSize>
      <!-- As many processes as the LOCALHOST range looks for. -->
      <maxInitialPeersRange>32</maxInitialPeersRange>
      <interfaceWhiteList><address>127.0.0.1</address></interfaceWhiteList>
    </transport_descriptor>
  </transport_descriptors>
  <participant profile_name="hexapod_local" is_default_profile="true">
    <rtps>
      <userTransports><transport_id>loopback</transport_id></userTransports>
      <useBuiltinTransports>false</useBuiltinTransports>
      <builtin>
        <!-- A tool whose own discovery is open finds us only by this, which is usually 3 s. -->
        <discovery_config>
          <leaseAnnouncement><sec>0</sec><nanosec>500000000</nanosec></leaseAnnouncement>
        </discovery_config>
        <initialPeersList>
          <locator><udpv4><address>127.0.0.1</address></udpv4></locator>
        </initialPeersList>
      </builtin>
    </rtps>
  </participant>
</profiles>
