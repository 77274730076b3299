# One plant's measurements (Timofeev, tables 2 and 3), in the format of a case's own `scatter_laws:`.
diameter-f9: {law: normal, mean: -0.323 %, mean_slope: 0.0036 %, sd: 0.060 %, sd_slope: -0.0008 %}
diameter-H9: {law: normal, mean: 0.087 %, mean_slope: -0.00024 %, sd: 0.033 %, sd_slope: -0.00013 %}
diameter-H11: {law: normal, mean: 1.348 %, sd: 0.116 %}
length-H12: {law: normal, mean: 2.0 %, mean_slope: -0.083 %, sd: 1.26 %, sd_slope: -0.051 %}
spring-length: {law: normal, mean: 0.3 %, mean_slope: 0.0167 %, sd: 0.78 %, sd_slope: -0.0078 %}
spring-stiffness: {law: normal, mean: -4.05 %, mean_slope: 0.04 %, sd: 1.61 %, sd_slope: -0.009 %}
rubber-IRP-1118: {law: uniform, min: -6.7 %, max: 6.7 %}
polyamide-6: {law: uniform, min: -47.6 %, max: 47.6 %}
