<?xml version="1.0" encoding="UTF-8"?>
<!--
The nodes ask to be reached by UDP only. Fast DDS may sleep for a third of a second whenever it opens
a shared-memory port, and holds up every publisher of that process meanwhile.
-->
<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
  <participant profile_name="hexapod" is_default_profile="true">
    <rtps>
      <defaultUnicastLocatorList>
        <locator><udpv4/></locator>
      </defaultUnicastLocatorList>
      <builtin>
        <!-- A tool on this machine may find us only by this, which is usually 3 s. -->
        <discovery_config>
          <leaseAnnouncement><sec>0</sec><nanosec>500000000</nanosec></leaseAnnouncement>
        </discovery_config>
      </builtin>
      <!-- Room for a depth image, which comes in one burst; Linux caps it at net.core.rmem_max. -->
      <listenSocketBufferSize>4194304</listenSocketBufferSize>
    </rtps>
  </participant>
</profiles>
