// Compiles a SPIR-V compute shader with the first Vulkan driver, and prints the driver's statistics of it, one to a line.
//   amd-statistics FILE ENTRY-POINT BINDINGS      BINDINGS has an s for each storage buffer and a u for each uniform one.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define CHECK(call) if ((call) < 0) return fprintf(stderr, "%s failed\n", #call), 1
#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name

int main(int argc, char **argv) {
  static uint32_t code[1 << 20];
  FILE *file = argc == 4 ? fopen(argv[1], "rb") : NULL;
  if (!file) return fprintf(stderr, "Give a SPIR-V file, its entry point and its bindings.\n"), 1;
  size_t bytes = fread(code, 1, sizeof code, file);

  VkInstance instance;
  VkApplicationInfo application = {TYPE(APPLICATION_INFO), .apiVersion = VK_API_VERSION_1_3};
  CHECK(vkCreateInstance(&(VkInstanceCreateInfo){TYPE(INSTANCE_CREATE_INFO), .pApplicationInfo = &application}, NULL, &instance));
  VkPhysicalDevice card;
  CHECK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &card));
  VkDevice device;
  VkDeviceQueueCreateInfo queue = {TYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1, .pQueuePriorities = &(float){1}};
  VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR features = {
      TYPE(PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR), .pipelineExecutableInfo = VK_TRUE};
  const char *extension = VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME;
  VkDeviceCreateInfo wanted = {TYPE(DEVICE_CREATE_INFO), .pNext = &features, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue,
                               .enabledExtensionCount = 1, .ppEnabledExtensionNames = &extension};
  CHECK(vkCreateDevice(card, &wanted, NULL, &device));

  VkDescriptorSetLayoutBinding bindings[32];
  uint32_t count = strnlen(argv[3], 32);
  for (uint32_t i = 0; i < count; i++)
    bindings[i] = (VkDescriptorSetLayoutBinding){
        i, argv[3][i] == 'u' ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_COMPUTE_BIT};
  VkDescriptorSetLayout set;
  VkDescriptorSetLayoutCreateInfo setInfo = {TYPE(DESCRIPTOR_SET_LAYOUT_CREATE_INFO), .bindingCount = count, .pBindings = bindings};
  CHECK(vkCreateDescriptorSetLayout(device, &setInfo, NULL, &set));
  VkComputePipelineCreateInfo info = {
      TYPE(COMPUTE_PIPELINE_CREATE_INFO), .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
      .stage = {TYPE(PIPELINE_SHADER_STAGE_CREATE_INFO), .stage = VK_SHADER_STAGE_COMPUTE_BIT, .pName = argv[2]}};
  VkPipelineLayoutCreateInfo layoutInfo = {TYPE(PIPELINE_LAYOUT_CREATE_INFO), .setLayoutCount = 1, .pSetLayouts = &set};
  CHECK(vkCreatePipelineLayout(device, &layoutInfo, NULL, &info.layout));
  VkShaderModuleCreateInfo moduleInfo = {TYPE(SHADER_MODULE_CREATE_INFO), .codeSize = bytes, .pCode = code};
  CHECK(vkCreateShaderModule(device, &moduleInfo, NULL, &info.stage.module));
  VkPipelineExecutableInfoKHR executable = {TYPE(PIPELINE_EXECUTABLE_INFO_KHR)};
  CHECK(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &executable.pipeline));

  VkPipelineExecutableStatisticKHR all[64];
  for (count = 0; count < 64; count++) all[count] = (VkPipelineExecutableStatisticKHR){TYPE(PIPELINE_EXECUTABLE_STATISTIC_KHR)};
  PFN_vkGetPipelineExecutableStatisticsKHR statisticsOf = (void *)vkGetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR");
  CHECK(statisticsOf(device, &executable, &count, all));
  for (uint32_t i = 0; i < count; i++) printf("%s\t%lu\n", all[i].name, (unsigned long)all[i].value.u64);
  return 0;
}
